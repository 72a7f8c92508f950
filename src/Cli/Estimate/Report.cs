using System.Text.Json;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>The answer for one matrix, as JSON and as a table.</summary>
/// <param name="Estimate">What the library found.</param>
/// <param name="Seconds">The time from snapshots in memory to the answer.</param>
/// <param name="Warnings">The library's warnings, with their remedies in the tool's terms.</param>
/// <param name="Columns">What the table shows of each source.</param>
internal sealed record Report(DirectionEstimate Estimate, double Seconds, IReadOnlyList<Warning> Warnings, SourceColumns Columns)
{
    public bool IsTrustworthy =>
        Estimate.Optimum is not { IsCertified: false } && !Warnings.Any(warning => warning.Kind == WarningKind.NotCertified);

    /// <summary>Writes the JSON fields. <paramref name="notes"/> are the warnings that concern the whole file.</summary>
    public void WriteFields(Utf8JsonWriter json, IEnumerable<string> notes)
    {
        json.WriteString("method", Estimate.Method.Name());
        json.WriteNumber("sensors", Estimate.Sensors);
        json.WriteNumber("snapshots", Estimate.Snapshots);
        if (Estimate.Band is { } band)
        {
            json.WriteArray("band", [band.Low, band.High], json.WriteNumberValue);
            json.WriteNumber("window", band.Window);
            json.WriteNumber("bins", band.Bins);
        }

        json.WriteFinite("noisePower", Estimate.NoisePower);
        json.WriteFinite("lambda", Estimate.Lambda);
        json.WriteString("model", Estimate.Model?.ToString());
        json.WriteFinite("steeringError", Estimate.Model?.SteeringError);
        json.WriteFinite("effectiveSnapshots", Estimate.Model?.EffectiveSnapshots);
        json.WriteFinite("snapshotsLeftOut", Estimate.Model?.SnapshotsLeftOut);
        json.WriteObjects("sources", Estimate.Sources, source => SourceColumns.WriteFields(json, source));
        json.WriteString("angleConvention", Columns.Convention);
        json.WriteOptimum(Estimate.Optimum);
        json.WriteFinite("seconds", Seconds);
        json.WriteWarnings(notes.Concat(Warnings.Select(warning => warning.Message)));
    }

    public void WriteTable(TextWriter writer)
    {
        var table = new TextTable(["source", .. Columns.Headings]);
        for (int i = 0; i < Estimate.Sources.Count; i++)
        {
            table.Add([Numbers.Whole(i + 1), .. Columns.Cells(Estimate.Sources[i])]);
        }

        table.WriteTo(writer, whenEmpty: "No sources.");
        writer.WriteLine();
        writer.WriteLine($"Angles are in {Columns.Convention}.");
        var noise = Numbers.Significant(Estimate.NoisePower);
        var lambda = Estimate.Optimum is null ? "" : $", lambda {Numbers.Significant(Estimate.Lambda)}";
        writer.WriteLine($"Method {Estimate.Method.Name()}: {Numbers.Counted(Estimate.Sensors, "sensor")}, " +
            $"{Numbers.Counted(Estimate.Snapshots, "snapshot")}, noise power {noise}{lambda}.");
        if (Estimate.Band is { } band)
        {
            writer.WriteLine($"Band: {Numbers.Significant(band.Low, 6)} to {Numbers.Significant(band.High, 6)} Hz, "
                + $"in {Numbers.Counted(band.Bins, "bin")} of windows of {Numbers.Counted(band.Window, "sample")}.");
        }

        if (Estimate.Model is { } model)
        {
            writer.WriteLine($"Model: {model}.");
        }

        if (Estimate.Optimum is { } optimum)
        {
            writer.WriteLine(optimum.Summary());
        }
    }
}
