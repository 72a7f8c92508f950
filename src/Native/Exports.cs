using System.Runtime.InteropServices;
using System.Text;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Native.Abi;
using SparrowSdp.Native.Arguments;
using SparrowSdp.Native.Calls;
using SparrowSdp.Sdp;

namespace SparrowSdp.Native;

/// <summary>What loader.c calls. An exception that left one of these would end the host, so each catches them all.</summary>
internal static unsafe class Exports
{
    private static readonly nint VersionText =
        Marshal.StringToCoTaskMemUTF8($"{typeof(Exports).Assembly.GetName().Version!.ToString(3)} ({KernelInfo.Description})");

    /// <summary>Null only if there is no memory for the result.</summary>
    [UnmanagedCallersOnly(EntryPoint = "sparrow_engine_run")]
    public static RawResult* Run(byte* command, RawValue* arguments, nuint count, RawHooks* hooks)
    {
        try
        {
            FirstContention.Stage();
            return Attempt(command, arguments, count, hooks is null ? default : *hooks).ToBlock();
        }
        catch (Exception)
        {
            return null;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sparrow_engine_number")]
    public static double Number(byte* json, byte* path)
    {
        try
        {
            return JsonPath.Number(TextAt(json), TextAt(path));
        }
        catch (Exception)
        {
            return double.NaN;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sparrow_engine_text")]
    public static int Text(byte* json, byte* path, byte* buffer, nuint size)
    {
        try
        {
            if (JsonPath.Text(TextAt(json), TextAt(path)) is not { } text)
            {
                return -1;
            }

            byte[] bytes = Encoding.UTF8.GetBytes(text);
            if (size > 0)
            {
                int fitting = (int)Math.Min((nuint)bytes.Length, size - 1);
                Marshal.Copy(bytes, 0, (nint)buffer, fitting);
                buffer[fitting] = 0;
            }

            return bytes.Length;
        }
        catch (Exception)
        {
            return -1;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sparrow_engine_version")]
    public static byte* Version()
    {
        try
        {
            return (byte*)VersionText;
        }
        catch (Exception)
        {
            // The bytes of a literal are part of the library's image, and end in a zero.
            fixed (byte* unknown = "unknown"u8)
            {
                return unknown;
            }
        }
    }

    private static Outcome Attempt(byte* command, RawValue* arguments, nuint count, RawHooks hooks)
    {
        try
        {
            if (arguments is null && count > 0)
            {
                throw new UsageException("The arguments are a null pointer.");
            }

            using var watch = new Watch(hooks.Stop is null ? null : () => hooks.Stop(hooks.Context) != 0);
            List<Value> values = [];
            for (nuint k = 0; k < count; k++)
            {
                values.Add(Value.From(arguments + k, watch.Token));
            }

            return new Call(line => Log(hooks, line)).Run(TextAt(command), values, watch.Token);
        }
        catch (Exception exception)
        {
            return Call.Failed(exception);
        }
    }

    private static void Log(RawHooks hooks, string line)
    {
        if (hooks.Log is not null)
        {
            fixed (byte* text = Encoding.UTF8.GetBytes(line + '\0'))
            {
                hooks.Log(hooks.Context, text);
            }
        }
    }

    private static string TextAt(byte* text) => Marshal.PtrToStringUTF8((nint)text) ?? "";
}
