using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow;

/// <summary>The short names of the methods, as the command line and scenario files spell them.</summary>
public static class MethodNames
{
    /// <summary>The method's short name, such as <c>gridless-n</c>.</summary>
    public static string Name(this Method method) => MethodTable.Find(method).Name;

    /// <summary>Finds the method with this short name, in any letter case.</summary>
    public static bool TryParse(string? name, out Method method)
    {
        for (method = Method.Gridless; method <= Method.RootMusic; method++)
        {
            if (string.Equals(method.Name(), name, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        method = default;
        return false;
    }
}
