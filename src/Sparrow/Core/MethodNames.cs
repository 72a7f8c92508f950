namespace SparrowSdp.Sparrow;

/// <summary>The short names of the methods, as the command line and scenario files spell them.</summary>
public static class MethodNames
{
    /// <summary>In the order of <see cref="Method"/>.</summary>
    private static readonly string[] Names =
    [
        "gridless", "gridless-n", "gridless-m", "anm", "atoms", "cd", "grid-n", "grid-m", "l21",
        "spice-us", "spice-os", "gls-us", "gls-os", "music", "root-music", "srp-phat", "beamformer", "mvdr", "esprit",
    ];

    /// <summary>The method's short name, such as <c>gridless-n</c>.</summary>
    public static string Name(this Method method) =>
        (uint)method < Names.Length ? Names[(int)method] : throw Require.Refusal($"There is no method number {(int)method}.");

    /// <summary>Finds the method with this short name, in any letter case.</summary>
    public static bool TryParse(string? name, out Method method)
    {
        int index = Array.FindIndex(Names, known => string.Equals(known, name, StringComparison.OrdinalIgnoreCase));
        method = (Method)Math.Max(index, 0);
        return index >= 0;
    }
}
