using System.Text;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Output;

/// <summary>A file that a command will write: checked before the work starts, and then written whole or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string target;

    private OutputFile(string name, string target) => (Name, this.target) = (name, target);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Checks that the file can be written, and that it is none of the command's other files.</summary>
    /// <param name="path">Where to write.</param>
    /// <param name="option">The option that gave the path, for messages.</param>
    /// <param name="others">The command's inputs and other outputs.</param>
    /// <param name="extensions">The extensions allowed, with their dots; any, if there are none.</param>
    public static OutputFile Reserve(string path, string option, IEnumerable<string?> others, params string[] extensions)
    {
        var file = new OutputFile(path, IsDevice(Path.GetFullPath(path)) ? Path.GetFullPath(path) : WithoutLinks(path));
        var problem = file.Problem(others, extensions);
        return problem is null ? file : throw new UsageException($"{option} {path}: {problem}");
    }

    /// <summary>Writes beside the target and renames, so that a failure leaves an earlier file as it was.</summary>
    public void Write(Action<Stream> write)
    {
        if (IsDevice(target))
        {
            using var device = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        var draft = DraftPath();
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                write(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{Name} was not written: {exception.Message}");
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Writes UTF-8 with the same line ends on every system.</summary>
    public void WriteText(Action<TextWriter> write) => Write(stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    private string? Problem(IEnumerable<string?> others, string[] extensions)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (others.Any(other => other is not null && WithoutLinks(other).Equals(target, comparison)))
        {
            return "this command already reads or writes that file. Choose another name.";
        }

        if (Directory.Exists(target))
        {
            return "that is a folder. Name a file.";
        }

        if (extensions.Length > 0 && !extensions.Contains(Path.GetExtension(Name), StringComparer.OrdinalIgnoreCase))
        {
            return $"the name must end in {string.Join(" or ", extensions)}.";
        }

        return IsDevice(target) ? null : FolderProblem();
    }

    private string? FolderProblem()
    {
        try
        {
            File.Create(DraftPath(), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return null;
        }
        catch (DirectoryNotFoundException)
        {
            return "its folder does not exist. Create it first.";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return "its folder cannot be written to. Choose another.";
        }
    }

    private string DraftPath() => Path.Join(Path.GetDirectoryName(target), $".sparrow-{Guid.NewGuid():N}.tmp");

    // Renaming over one of these would replace the device itself.
    private static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd";

    // Any folder on the way may be a link too.
    private static string WithoutLinks(string path)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Join(WithoutLinks(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : WithoutLinks(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
