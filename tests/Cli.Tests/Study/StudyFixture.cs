namespace SparrowSdp.Cli.Tests.Study;

/// <summary>A folder with a small scenario, and the commands that work on it.</summary>
public abstract class StudyFixture : IDisposable
{
    protected const string Scenario = """
        {
          "version": 1, "sensors": 6, "frequencies": [0.35, 0.5], "snapshots": 20, "grid": 100, "trials": 20, "seed": 3,
          "sweep": { "quantity": "snr", "values": [0, 10] },
          "methods": ["gridless", "spice-us", "root-music"]
        }
        """;

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string[] Arguments(string scenario, string output, params string[] options) =>
        ["study", Folder.Write("scenario.json", scenario), "--output", Folder[output], .. options];

    private protected ToolRun Study(string scenario, string output, params string[] options) =>
        ToolRun.Of(Arguments(scenario, output, options));

    /// <summary>A table with all its digits, less the last column, which is the time.</summary>
    protected string[] Statistics(string output) =>
        [.. File.ReadLines(Folder[output + ".csv"]).Select(line => line[..line.LastIndexOf(',')])];
}
