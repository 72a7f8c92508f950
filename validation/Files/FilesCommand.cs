using System.CommandLine;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;

namespace SparrowSdp.Validation.Files;

/// <summary>Compares our readers with SciPy's and h5py's, and exchanges files with NumPy, SciPy and Octave.</summary>
internal static class FilesCommand
{
    public static Command Create()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "Sample .mat, .npy and .wav files, at any depth." };
        Option<string> python =
            new("--python") { Description = "One with SciPy and h5py.", DefaultValueFactory = _ => "python3" };
        Option<string> octave = new("--octave") { Description = "Octave's command.", DefaultValueFactory = _ => "octave-cli" };
        var command = new Command("files", "Checks the file readers and writers against NumPy, SciPy, h5py and Octave.")
        {
            folder.AcceptExistingOnly(), python, octave,
        };
        command.SetAction(result =>
            Run(result.GetRequiredValue(folder), result.GetRequiredValue(python), result.GetRequiredValue(octave)));
        return command;
    }

    private static int Run(DirectoryInfo samples, string python, string octave)
    {
        var work = Directory.CreateTempSubdirectory("sparrow-files");
        try
        {
            WriteOurs(work.FullName);
            RunScript(work.FullName, octave, "ways.m");
            var checks = RunScript(work.FullName, python, "references.py", samples.FullName, work.FullName)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.TrimEnd('\r').Split('\t'))
                .Select(fields =>
                    (Group: fields[0], File: $"{Path.GetFileName(fields[1])} {fields[2]}", Fault: Compare(fields[1..])))
                .ToList();
            Console.WriteLine($"{"files",-26}{"arrays",8}{"equal",8}");
            foreach (var group in checks.GroupBy(check => check.Group))
            {
                Console.WriteLine($"{group.Key,-26}{group.Count(),8}{group.Count(check => check.Fault is null),8}");
            }

            var faults = checks.FindAll(check => check.Fault is not null);
            faults.ForEach(check => Console.WriteLine($"{check.File}: {check.Fault}"));
            return faults.Count == 0 ? 0 : 1;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            Console.Error.WriteLine($"{error.Message}\nName working programs with --python and --octave.");
            return 2;
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static void WriteOurs(string work)
    {
        Matrix<Complex>[] frames = [.. Enumerable.Range(1, 3).Select(seed =>
            Matrix<Complex>.Build.Random(5, 7, new MathNet.Numerics.Distributions.Normal(new Random(seed))))];
        File.WriteAllBytes(Path.Combine(work, "matrix.bin"), Bytes(frames[..1]));
        File.WriteAllBytes(Path.Combine(work, "batch.bin"), Bytes(frames));
        MatrixWriter.Write(Path.Combine(work, "ours-batch.npy"), frames, frames.Length);
        foreach (string name in new[] { "ours.npy", "ours.mat", "ours.csv" })
        {
            MatrixWriter.Write(Path.Combine(work, name), frames[0]);
        }
    }

    private static byte[] Bytes(IEnumerable<Matrix<Complex>> frames) =>
        MemoryMarshal.AsBytes(frames.SelectMany(frame => frame.ToRowMajorArray()).ToArray().AsSpan()).ToArray();

    /// <summary>What differs, or null, for a file, a variable, a file of right values, and their shape.</summary>
    private static string? Compare(string[] fields)
    {
        try
        {
            using var file = DataFile.Open(fields[0], new ReadOptions { Variable = fields[1].Length > 0 ? fields[1] : null });
            string shape = $"{(file.IsBatch ? $"{file.FrameCount}x" : "")}{file.Rows}x{file.Columns}";
            if (shape != fields[3] && shape != $"{fields[3]}x1")
            {
                return $"read as {shape}, not {fields[3]}";
            }

            var right = MemoryMarshal.Cast<byte, Complex>(File.ReadAllBytes(fields[2]));
            Complex[] ours = [.. file.ReadFrames().SelectMany(frame => frame.Matrix?.ToRowMajorArray() ?? [])];
            return right.SequenceEqual(ours) ? null : "the values differ";
        }
        catch (DataFileException error)
        {
            return error.Message;
        }
    }

    private static string RunScript(string work, string program, string script, params string[] arguments)
    {
        using (var source = typeof(FilesCommand).Assembly.GetManifestResourceStream(typeof(FilesCommand), script)!)
        using (var copy = File.Create(Path.Combine(work, script)))
        {
            source.CopyTo(copy);
        }

        var start =
            new ProcessStartInfo(program, [script, .. arguments]) { WorkingDirectory = work, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed on {script}.");
    }
}
