using SparrowSdp.Formats;
using SparrowSdp.Native.Abi;
using SparrowSdp.Native.Arguments;
using SparrowSdp.Sdp;

namespace SparrowSdp.Native.Problems;

/// <summary>A conic problem that is given in parts, as several arguments, where the tool would read one file.</summary>
internal abstract class Problem
{
    /// <summary>Whether an argument is a part of the problem. The others are options.</summary>
    public abstract bool Takes(Value value);

    public abstract ProblemFile Build(List<Value> parts);

    /// <summary>The solution's vectors, in the terms of the problem that was built.</summary>
    public abstract IEnumerable<OutputArray> Vectors(ProblemFile problem, ConicSolution solution);
}
