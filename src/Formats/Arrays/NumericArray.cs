using System.Numerics;

namespace SparrowSdp.Formats.Arrays;

/// <summary>The values of a variable, dense or sparse.</summary>
internal abstract class NumericArray
{
    public abstract bool IsComplex { get; }

    /// <summary>The array seen as frames × rows × columns: each frame's values, column by column.</summary>
    public abstract IEnumerable<Complex[]> ReadFrames(int frames, int rows, int columns);

    /// <summary>The nonzero entries of a matrix with the given number of rows, counted from 0.</summary>
    public abstract IEnumerable<(long Row, long Column, Complex Value)> ReadEntries(long rows);
}
