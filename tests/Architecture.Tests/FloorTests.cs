namespace SparrowSdp.Architecture.Tests;

public class FloorTests
{
    /// <summary>The folders and root files of each project, lowest first. Each may use only those before it.</summary>
    private static readonly Dictionary<string, string> Floors = new()
    {
        ["Numerics"] = "Dense Sparse Matrices Fourier",
        ["Sdp"] = "Eigensystem.cs KernelInfo.cs Conic Cones Operators Framing Verification Presolve Kkt InteriorPoint Solving "
            + "Modeling Files",
        ["Sparrow"] = "Core Manifolds Solvers Decomposition Formulations Statistics Wideband Series Rivals Pipeline "
            + "Simulation Studies",
        ["Formats"] = "Core Binary Arrays Series Text Excel NumPy Matlab Wav SigMF SeDuMi Cbf Files",
        ["Cli"] = "Printing Shell Measurements Plots Estimate Calibrate Spectra Solve Simulate Study Tool.cs Program.cs",
        ["Native"] = "Abi Arguments Problems Calls Exports.cs",
    };

    private static readonly Project Planted = new("tests/Architecture.Tests/Planted", typeof(FloorTests).Assembly, "Planted");

    public static TheoryData<string> Projects => [.. Floors.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void EachFloorUsesOnlyThoseBelowIt(string name)
    {
        var faults = new Project($"src/{name}", Project.AssemblyOf(name)).Faults(Floors[name].Split(' '));
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void EveryProjectIsInTheTable() => Assert.Equal(
        Directory.GetDirectories(Path.Combine(Project.Repository, "src")).Select(Path.GetFileName).Order(), Floors.Keys.Order());

    [Fact]
    public void ARingIsFoundHoweverItIsClosed() => Assert.Equal(
        [
            "Ground/ByConstant uses Top/Roof",
            "Ground/ByField uses Top/Roof",
            "Ground/ByIterator uses Top/Roof",
            "Ground/ByLambda uses Top/Roof",
            "Ground/ByNestedType uses Top/Roof",
            "Ground/ByTypeArgument uses Top/Roof",
        ],
        Planted.Faults(["Ground", "Top"]));

    [Fact]
    public void NoOrderOfTheFloorsHidesARing() =>
        Assert.Equal(["Top/Roof uses Ground/ByField"], Planted.Faults(["Top", "Ground"]));

    [Fact]
    public void AFloorThatIsNotListedOrDoesNotExistIsAFault() => Assert.Equal(
        ["Attic is listed but holds no source", "Top is not listed among the floors"], Planted.Faults(["Ground", "Attic"]));
}
