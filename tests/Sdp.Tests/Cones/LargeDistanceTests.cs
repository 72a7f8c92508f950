using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Tests.Cones;

/// <summary>The distance of a large matrix from the semidefinite cone, which is bounded by factorisations.</summary>
public class LargeDistanceTests
{
    [Theory]
    [InlineData(3e-11)]
    [InlineData(2e-8)]
    public void TheBoundIsNeverBelowTheDistanceAndNearIt(double distance)
    {
        // The Laplacian of a ring has the least eigenvalue 0.
        var cone = new Cone(ConeKind.Symmetric, SemidefiniteDistance.SmallestBounded);
        var value = new ConeValue(cone);
        for (int i = 0; i < cone.Size; i++)
        {
            value[i, i] = 2 - distance;
            value[i, (i + 1) % cone.Size] = -1;
        }

        using var workspace = new Workspace(1);
        double[] sizes = [.. Enumerable.Repeat(0.01, cone.Size)];
        var (plain, relative) = ConeTable.Distance(cone, axis: 0, tolerance: 1e-8, workspace).Outside(value, sizes);

        Assert.InRange(plain, distance, 1.7 * distance);
        Assert.InRange(relative, 100 * distance, 170 * distance);
    }
}
