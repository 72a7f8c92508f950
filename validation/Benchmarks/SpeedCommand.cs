using System.CommandLine;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Every measurement of speed, section by section.</summary>
internal sealed class SpeedCommand : Command
{
    private static readonly string[] Sections = ["gridless", "problems", "kernels", "threads", "growth", "startup", "tool"];

    private readonly Argument<DirectoryInfo> folder = new("FOLDER")
    {
        Description = "Public problems with their reference.csv, for the sections problems, threads and tool.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> only = Several<string>("--only", "The sections to run; by default all that can.", []);
    private readonly Option<string[]> peers = Several("--peers", "gridless: the peers.", [.. Peer.All.Select(peer => peer.Name)]);
    private readonly Option<string[]> sizes =
        Several("--sizes", "gridless: the sizes, each as MxN.", [.. GridlessSpeed.Sizes.Select(size => $"{size.M}x{size.N}")]);

    private readonly Option<int[]> sensors = Several("--sensors", "growth: the values of M.", [24, 48, 96, 160, 256]);
    private readonly Option<int[]> snapshots = Several("--snapshots", "growth: the values of N.", [100, 1000, 10_000]);
    private readonly Option<string> tool = new("--tool") { Description = "startup and tool: the path of the installed sparrow." };
    private readonly Option<string> python = new("--python") { Description = "gridless: one with SCS 3.3 and Clarabel." };
    private readonly Option<string> example = new("--example")
    {
        Description = "startup: the file to estimate.",
        DefaultValueFactory = _ => "examples/two-sources.csv",
    };

    private readonly ProblemChoice choice;

    public SpeedCommand()
        : base("speed", "Times the solver beside its peers and OpenBLAS, and measures threads, growth and start-up.")
    {
        Arguments.Add(folder.AcceptExistingOnly());
        only.AcceptOnlyFromAmong(Sections);
        peers.AcceptOnlyFromAmong([.. Peer.All.Select(peer => peer.Name)]);
        Array.ForEach<Option>([only, peers, sizes, sensors, snapshots, tool, python, example], Options.Add);
        choice = new ProblemChoice(this);
        SetAction(arguments => Findings.Of(findings => Run(findings, arguments)));
    }

    private static Option<T[]> Several<T>(string name, string description, T[] defaults) =>
        new(name) { Description = description, DefaultValueFactory = _ => defaults, AllowMultipleArgumentsPerToken = true };

    private static (int M, int N) ParseSize(string size) =>
        size.Split('x') is [var left, var right] && int.TryParse(left, out int m) && int.TryParse(right, out int n)
            ? (m, n)
            : throw new ArgumentException($"'{size}' is not a size such as 32x50.");

    // In child processes, since both the runtime and OpenBLAS choose their instructions once, as they start.
    private static void Kernels(Findings findings)
    {
        Findings.Section("Kernels", "Beside OpenBLAS on one thread; then the product again, with AVX-512 switched off for both.");
        var widest = Child.Self("kernels").Run();
        var narrower = Child.Self("kernels", "--only", "product") with
        {
            Variables = [("DOTNET_EnableAVX512", "0"), ("OPENBLAS_CORETYPE", "Haswell")],
        };
        Console.WriteLine($"```text\n{widest.Output}{widest.Error}\n{narrower.Run().Output}```\n");
        findings.Check(widest.ExitCode == 0, "at the widest vectors, every kernel reaches its share of OpenBLAS's speed");
    }

    private void Run(Findings findings, ParseResult arguments)
    {
        var problems = arguments.GetValue(folder) is { } given ? choice.From(given, arguments) : [];
        List<Peer> rivals = [.. Peer.All.Where(peer => arguments.GetRequiredValue(peers).Contains(peer.Name))];
        var shapes = Array.ConvertAll(arguments.GetRequiredValue(sizes), ParseSize);
        var (m, n) = (arguments.GetRequiredValue(sensors), arguments.GetRequiredValue(snapshots));
        var (installed, data) = (arguments.GetValue(tool), arguments.GetRequiredValue(example));
        using var bench = new PeerBench(threads: 1);

        // Each section with the peers that it runs, and the argument without which it cannot run.
        (string Name, IEnumerable<Peer> Peers, string? Lacks, Action Run)[] sections =
        [
            ("gridless", rivals, null, () => GridlessSpeed.Run(findings, new(bench, rivals, arguments.GetValue(python)), shapes)),
            ("problems", [Peer.Csdp], problems.Count == 0 ? "FOLDER" : null,
                () => ProblemSuite.Run(findings, problems, 1, bench)),
            ("kernels", [], null, () => Kernels(findings)),
            ("threads", [], null, () => ThreadSpeed.Run(problems)),
            ("growth", [], null, () => Growth.Run(findings, m, n)),
            ("startup", [], installed is null ? "--tool" : null, () => ToolSpeed.StartUp(findings, installed!, data)),
            ("tool", [Peer.Csdp], installed is null ? "--tool" : problems.Count == 0 ? "FOLDER" : null,
                () => ToolSpeed.BesideCsdp(findings, installed!, problems, bench)),
        ];
        string[] asked = arguments.GetRequiredValue(only);
        var wanted = sections.Where(section => asked.Length == 0 || asked.Contains(section.Name)).ToList();
        if (asked.Length > 0 && wanted.Find(section => section.Lacks is not null) is { Lacks: not null } impossible)
        {
            throw new ArgumentException($"The section {impossible.Name} needs {impossible.Lacks}.");
        }

        Machine.Print(bench, wanted.SelectMany(section => section.Peers).Distinct());
        foreach (var (name, _, lacks, run) in wanted)
        {
            Console.Error.WriteLine(lacks is null ? $"{name}:" : $"{name}: left out, since it needs {lacks}.");
            if (lacks is null)
            {
                run();
            }
        }
    }
}
