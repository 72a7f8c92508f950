using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Simulate;

/// <summary><c>sparrow simulate</c>: seeded snapshots of a scene whose answer is known.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private readonly SceneOptions scene = new();

    private readonly Option<int?> seed =
        Define.Count("--seed", "N", "The same seed gives the same numbers. Default: 1.", least: 0);

    private readonly Option<int?> frames = Define.Count("--frames", "F", "Write a batch of so many frames, to a .npy file.");

    private readonly Option<string?> output =
        Define.Text("--output", "FILE", "A .csv, .npy or .mat file. Default: CSV on standard output.");

    public SimulateCommand()
        : base("simulate", "Write seeded snapshots of Gaussian sources in noise, on an ideal or an imperfect array.")
    {
        output.Aliases.Add("-o");
        scene.AddTo(this);
        this.AddAll(seed, frames, output);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sparrow simulate --sensors 8 --angles -20,10 --snr 10 --output snapshots.csv",
        "sparrow simulate --positions 0,1,4,6 --frequencies 0.35,0.5 --frames 1000 --output batch.npy",
        "sparrow simulate --sensors 9 --circle 1.3 --azimuths 40,250 --elevations 30,45 --output circle.npy",
        "sparrow simulate --sensors 8 --gain-error 0.5 --phase-error 3 --noise-correlation 0.5 --output real.csv",
    ];

    public override int Run(ParseResult arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        arguments.Require(frames, output, "a batch is written as a .npy file.");
        if (arguments.GetValue(output) is { } target)
        {
            MatrixWriter.Check(target);
        }

        List<string> warnings = [];
        var recipe = scene.Read(arguments, warnings);
        int start = arguments.GetValue(seed) ?? 1;
        if (arguments.GetValue(output) is not { } path)
        {
            MatrixWriter.WriteCsv(terminal.Out, recipe.Simulate(start));
        }
        else if (arguments.GetValue(frames) is { } count)
        {
            WriteBatch(path, recipe, start, count, terminal, cancellationToken);
        }
        else
        {
            MatrixWriter.Write(path, recipe.Simulate(start));
        }

        terminal.Warn(warnings);
        return ExitCode.Answer;
    }

    private static void WriteBatch(string path, Scene recipe, int seed, int count, Terminal terminal, CancellationToken token) =>
        ProgressBar.Run(terminal, "Frames", count, progress =>
        {
            MatrixWriter.Write(path, Enumerable.Range(0, count).Select(frame =>
            {
                token.ThrowIfCancellationRequested();
                progress(frame);
                return recipe.Simulate(seed, frame);
            }), count);
            return count;
        });
}
