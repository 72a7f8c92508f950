using System.Numerics;
using System.Text.Json;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Spectra;

/// <summary>The lines of a series, as JSON and as a table. <paramref name="Reading"/> says how the file was read.</summary>
internal sealed record SpectrumReport(
    SpectrumEstimate Estimate, TimeAxis Axis, string Reading, double Seconds, IReadOnlyList<string> Warnings)
{
    private bool IsDamped => Estimate.Lines.Any(line => line.Damping is not null);

    /// <summary>The trend and the noise that the data chose, in words.</summary>
    private string Model => Estimate.Trend.Count switch
    {
        0 => "",
        2 => "a linear trend and ",
        var terms => $"a trend of degree {terms - 1} and ",
    } + Estimate.Noise switch
    {
        { Autoregression.Count: > 0 and var order } => $"autoregressive noise of order {order}",
        { CorrelationTime: not null } => "red noise over white",
        _ => "white noise",
    };

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteObjects("lines", Estimate.Lines, line => WriteLine(json, line));
        if (Estimate.Candidate is { } candidate)
        {
            json.WriteStartObject("candidate");
            WriteLine(json, candidate);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("candidate");
        }

        json.WriteFinite("mean", Estimate.Mean.Real);
        json.WriteFinite("meanImaginary", Estimate.Mean.Imaginary);
        json.WriteBoolean("real", Estimate.IsReal);
        json.WriteNumber("samples", Estimate.Samples);
        json.WriteFinite("rate", Estimate.SampleRate);
        json.WriteBoolean("even", Estimate.IsEven);
        json.WriteString("timeUnit", Axis.Unit);
        json.WriteFinite("origin", Estimate.Origin);
        json.WriteArray("band", [Estimate.Band.Low, Estimate.Band.High], (double end) => json.WriteFiniteValue(end));
        json.WriteString("model", Model);
        WriteTrend(json);
        json.WriteStartObject("noise");
        WriteComplex(json, "autoregression", Estimate.Noise.Autoregression);
        json.WriteFinite("redShare", Estimate.Noise.RedShare);
        json.WriteFinite("correlationTime", Estimate.Noise.CorrelationTime);
        json.WriteEndObject();
        json.WriteArray("spikes", Estimate.Spikes, row => json.WriteNumberValue(row + 1));
        json.WriteFinite("noisePower", Estimate.NoisePower);
        json.WriteFinite("lambda", Estimate.Lambda);
        json.WriteOptimum(Estimate.Optimum);
        json.WriteFinite("seconds", Seconds);
        json.WriteWarnings(Warnings);
    }

    public void WriteTable(TextWriter writer)
    {
        var columns = Columns().ToList();
        var table = new TextTable([.. columns.Select(column => column.Heading).Prepend("line")]);
        foreach (var (i, line) in Estimate.Lines.Index())
        {
            table.Add([.. columns.Select(column => column.Cell(line)).Prepend(Numbers.Whole(i + 1))]);
        }

        table.WriteTo(writer, whenEmpty: "No lines.");
        writer.WriteLine();
        if (Estimate.Candidate is { } candidate)
        {
            writer.WriteLine($"The best candidate is not significant: frequency {Numbers.Significant(candidate.Frequency, 7)}, "
                + $"amplitude {Numbers.Significant(candidate.Amplitude)}. Noise alone could give it.");
        }

        if (Estimate.Lines is [var first, var second, ..]
            && first.Amplitude - second.Amplitude < 2 * double.Hypot(first.AmplitudeStandardError, second.AmplitudeStandardError))
        {
            writer.WriteLine("Lines 1 and 2 are equally strong, to within two standard errors.");
        }

        var wave = (IsDamped ? "exp(-damping t) * " : "")
            + (Estimate.IsReal ? "cos(2 pi f t + phase)" : "exp(j (2 pi f t + phase))");
        var origin = Estimate.Origin == 0 ? "the first sample" : $"the time {Numbers.Significant(Estimate.Origin, 12)}";
        writer.WriteLine(
            $"Each line is amplitude * {wave}, with f in {Names.Printable(Axis.Frequencies)} and t = 0 at {origin}.");
        writer.WriteLine(Names.Printable(Reading));
        var noise = Numbers.Significant(Estimate.NoisePower);
        writer.WriteLine($"{Numbers.Counted(Estimate.Samples, "sample")}, mean {Text(Estimate.Mean)}, noise power {noise}.");
        writer.WriteLine(
            $"Searched from {Numbers.Significant(Estimate.Band.Low, 6)} to {Numbers.Significant(Estimate.Band.High, 6)}, "
            + $"with {Model}.");
        if (Estimate.Trend.Count > 0)
        {
            var terms = Estimate.Trend.Select((coefficient, n) =>
                (Estimate.IsReal ? Text(coefficient) : $"({Text(coefficient)})")
                + n switch { 0 => "", 1 => " t", _ => $" t^{n}" });
            writer.WriteLine($"The trend is {string.Join(" + ", terms).Replace("+ -", "- ", StringComparison.Ordinal)}.");
        }

        writer.WriteLine(Estimate.Optimum.Summary());
    }

    private static void WriteLine(Utf8JsonWriter json, SpectralLine line)
    {
        json.WriteFinite("frequency", line.Frequency);
        json.WriteFinite("amplitude", line.Amplitude);
        json.WriteFinite("phase", line.Phase);
        json.WriteFinite("standardError", line.StandardError);
        json.WriteFinite("amplitudeStandardError", line.AmplitudeStandardError);
        if (line.Damping is not null)
        {
            json.WriteFinite("damping", line.Damping);
            json.WriteFinite("dampingStandardError", line.DampingStandardError);
        }

        json.WriteFinite("harmonic", line.Harmonic);
        json.WriteFinite("fundamental", line.Fundamental);
    }

    private static void WriteComplex(Utf8JsonWriter json, string name, IReadOnlyList<Complex> values)
    {
        json.WriteArray(name, values, value => json.WriteFiniteValue(value.Real));
        json.WriteArray(name + "Imaginary", values, value => json.WriteFiniteValue(value.Imaginary));
    }

    private void WriteTrend(Utf8JsonWriter json)
    {
        if (Estimate.Trend.Count == 0)
        {
            json.WriteNull("trend");
            return;
        }

        json.WriteStartObject("trend");
        json.WriteNumber("degree", Estimate.Trend.Count - 1);
        WriteComplex(json, "coefficients", Estimate.Trend);
        json.WriteEndObject();
    }

    /// <summary>The table's columns. Those that would say nothing are left out.</summary>
    private IEnumerable<(string Heading, Func<SpectralLine, string> Cell)> Columns()
    {
        yield return ("frequency", line => Numbers.Significant(line.Frequency, 7));
        yield return ("+/-", line => Numbers.Scientific(line.StandardError));
        yield return ("period", line => Numbers.Significant(1 / Math.Abs(line.Frequency), 6));
        if (Axis.Column is var (unit, step))
        {
            yield return (Names.Printable($"period ({(unit is null ? "time column" : unit + "s")})"),
                line => Numbers.Significant(Axis.Rate * step / Math.Abs(line.Frequency), 6));
        }

        yield return ("amplitude", line => Numbers.Significant(line.Amplitude));
        yield return ("phase", line => Numbers.Fixed(line.Phase, 3));
        if (IsDamped)
        {
            yield return ("damping", line => Numbers.Significant(line.Damping));
            yield return ("+/-", line => Numbers.Scientific(line.DampingStandardError));
        }

        if (Estimate.Lines.Any(line => line.Harmonic is not null))
        {
            yield return ("harmonic", line => line.Harmonic switch
            {
                null => "-",
                1 => "fundamental",
                var n => $"{Numbers.Whole(n.Value)} x line {NumberOf(line.Fundamental)}",
            });
        }
    }

    private int NumberOf(double? frequency) => Estimate.Lines.TakeWhile(line => line.Frequency != frequency).Count() + 1;

    private string Text(Complex value)
    {
        var real = Numbers.Significant(value.Real, 6);
        var imaginary = Numbers.Significant(Math.Abs(value.Imaginary), 6);
        return Estimate.IsReal ? real : $"{real}{(value.Imaginary < 0 ? '-' : '+')}{imaginary}j";
    }
}
