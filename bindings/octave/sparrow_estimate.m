function result = sparrow_estimate(Y, varargin)
% SPARROW_ESTIMATE  Directions of arrival from snapshots or waveforms.
%
%   result = sparrow_estimate(Y)
%   result = sparrow_estimate(Y, 'spacing', 0.04, 'frequency', 4000, 'speed', 343)
%
% Y has a row for each sensor and a column for each instant, or is a file's name. The options are those of the command
% "sparrow estimate": --noise-power is 'noise_power' or 'NoisePower', and a switch takes true. Where the command takes a data
% file, give an array. With 'signals', true the result has the recovered signals.
%
% The result has the fields of the command's JSON: [result.sources.angle] are the angles in degrees, strongest first.
% For a batch Y(:, :, k), add 'frame_axis', 'last'; result(k) is then the answer for frame k.
%
% See also sparrow_calibrate, sparrow_spectrum.
  narginchk(1, Inf);
  result = call('estimate', with_options(Y, varargin));
end
