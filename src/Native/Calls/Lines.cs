using System.Text;

namespace SparrowSdp.Native.Calls;

/// <summary>Stands in for one of the tool's output streams, and hands on each line.</summary>
internal sealed class Lines(Action<string> take) : TextWriter
{
    private readonly StringBuilder begun = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void WriteLine(string? value)
    {
        take(begun.Length == 0 ? value ?? "" : begun.Append(value).ToString());
        begun.Clear();
    }

    public override void Write(char value)
    {
        if (value == '\n')
        {
            WriteLine("");
        }
        else
        {
            begun.Append(value);
        }
    }
}
