"""Writes two-fans.wav, the tutorial's recording: two hissing sources, heard by eight microphones in a line, 3 cm apart."""

import wave
from pathlib import Path

import numpy as np

RATE, SAMPLES, SPEED = 16_000, 8000, 343
POSITIONS = 0.03 * np.arange(8)
SOURCES = {10: 1.0, 22: 0.7}  # The amplitude at each angle.
NOISE = 0.2

random = np.random.default_rng(1)
sound = NOISE * random.normal(size=(POSITIONS.size, SAMPLES))
for angle, amplitude in SOURCES.items():
    # A microphone nearer to the source hears it earlier, which turns the phase at each frequency.
    lead = POSITIONS * np.sin(np.radians(angle)) / SPEED
    turn = np.exp(2j * np.pi * np.outer(lead, np.fft.rfftfreq(SAMPLES, 1 / RATE)))
    sound += amplitude * np.fft.irfft(np.fft.rfft(random.normal(size=SAMPLES)) * turn)

with wave.open(str(Path(__file__).with_name("two-fans.wav")), "wb") as file:
    file.setparams((POSITIONS.size, 2, RATE, SAMPLES, "NONE", "not compressed"))
    file.writeframes(np.round(4000 * sound.T).astype("<i2").tobytes())
