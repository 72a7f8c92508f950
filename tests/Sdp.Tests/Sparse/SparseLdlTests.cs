using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;

namespace SparrowSdp.Sdp.Tests.Sparse;

public sealed unsafe class SparseLdlTests
{
    /// <summary>The shapes reach narrow and wide panels, dense nodes, and each way of applying an update.</summary>
    [Theory]
    [InlineData(1, 0, 2, 0)]
    [InlineData(30, 20, 3, 0)]
    [InlineData(300, 400, 2, 0)]
    [InlineData(300, 60, 14, 0)]
    [InlineData(400, 100, 3, 20)]
    [InlineData(700, 12, 120, 0)]
    public void AQuasiDefiniteSystemIsSolved(int n, int cliques, int size, int denseNodes)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var (random, pattern, matrix) = (new Random(seed), new IndexLists(), Matrix<double>.Build.Dense(n, n));
            int[] nodes = [.. Enumerable.Range(0, n)];
            for (int k = 0; k < cliques; k++)
            {
                random.Shuffle(nodes);
                Join(nodes[..size]);
            }

            var stars = new IndexLists();
            for (int centre = 0; centre < n; centre++)
            {
                int[] others = [.. nodes.Where(other => other > centre && (centre < denseNodes || random.Next(n) < seed))];
                stars.Add(centre, others);
                Array.ForEach(others, other => matrix[centre, other] = matrix[other, centre] = random.NextDouble() - 0.5);
            }

            bool[] isNegative = [.. nodes.Select(_ => random.NextDouble() < 0.3 * seed)];
            matrix.SetDiagonal([.. matrix.RowAbsoluteSums().Select((sum, i) => (isNegative[i] ? -1 : 1) * (sum + 0.1))]);
            var expected = Vector<double>.Build.Random(n, seed);
            double[] vector = [.. matrix * expected];
            using var workspace = new Workspace(1);
            var factor = Assemble(matrix, pattern, isNegative, workspace, stars);

            Assert.Equal(0, factor.Factor(new double[n], skipSmall: false));
            factor.Substitution.Solve(vector);
            Assert.InRange((expected - Vector<double>.Build.Dense(vector)).InfinityNorm(), 0, 1e-11);

            void Join(int[] clique)
            {
                pattern.Add(clique);
                foreach (var (i, j) in clique.SelectMany(i => clique.Where(j => j < i), (i, j) => (i, j)))
                {
                    matrix[i, j] = matrix[j, i] = random.NextDouble() - 0.5;
                }
            }
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    public void DependentColumnsAreSkipped(int n)
    {
        var root = Matrix<double>.Build.Random(n, n - 2, seed: 1);
        var (matrix, pattern) = (root.TransposeAndMultiply(root), new IndexLists());
        pattern.Add([.. Enumerable.Range(0, n)]);
        var target = matrix.RowSums();
        double[] vector = [.. target];
        using var workspace = new Workspace(1);
        var factor = Assemble(matrix, pattern, new bool[n], workspace);

        Assert.Equal(2, factor.Factor([.. 1e-9 * matrix.Diagonal()], skipSmall: true));
        factor.Substitution.Solve(vector);
        Assert.All(Enumerable.Range(0, n), i => Assert.Equal(factor.IsSkipped(i), vector[i] == 0));
        Assert.InRange((matrix * Vector<double>.Build.Dense(vector) - target).InfinityNorm(), 0, 1e-8);
    }

    /// <summary>
    /// A chain of springs of stiffness 10²⁰ hangs on one of stiffness 1, which a double cannot hold beside them. A unit load
    /// moves the whole chain by 1.
    /// </summary>
    [Fact]
    public void ExtendedNumbersKeepAWeakDirection()
    {
        const int N = 50;
        var (pattern, stiffness) = (new IndexLists(), new Extended(1e20 / 3));
        Enumerable.Range(1, N - 1).ToList().ForEach(node => pattern.Add(node - 1, node));
        var layout = new PanelLayout(new Supernodes(N, pattern), new bool[N]);
        using var workspace = new Workspace(1);
        var factor = new ExtendedLdl(layout, workspace);
        factor.Values[layout.Place(0, 0)] = new Extended(1);
        for (int node = 1; node < N; node++)
        {
            factor.Values[layout.Place(node - 1, node - 1)] += stiffness;
            factor.Values[layout.Place(node, node)] += stiffness;
            factor.Values[layout.Place(node - 1, node)] = -stiffness;
        }

        double[] vector = [.. new double[N - 1], 1];
        Assert.Equal(0, factor.Factor(new double[N]));
        factor.Solve(vector);
        Assert.All(vector, moved => Assert.Equal(1, moved, 1e-9));
    }

    /// <summary>
    /// Nested dissection takes about 10k³ multiply-adds on a k×k grid (A. George, 1973), and the band order k⁴/2.
    /// </summary>
    [Fact]
    public void AGridIsOrderedAsWellAsByNestedDissection()
    {
        const int Side = 100;
        var pattern = new IndexLists();
        foreach (int node in Enumerable.Range(0, Side * (Side - 1)).Where(node => node % Side > 0))
        {
            pattern.Add(node - 1, node, node + Side - 1, node + Side);
        }

        Assert.InRange(new Supernodes(Side * Side, pattern).Work, 1, 12.0 * Side * Side * Side);
    }

    private static SparseLdl Assemble(
        Matrix<double> matrix, IndexLists pattern, bool[] isNegative, Workspace workspace, IndexLists? stars = null)
    {
        var layout = new PanelLayout(new Supernodes(matrix.RowCount, pattern, stars), isNegative);
        var factor = new SparseLdl(layout, workspace);
        factor.Clear();
        foreach (var (i, j, value) in matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0 && entry.Item1 >= entry.Item2))
        {
            factor.Values[layout.Place(i, j)] = value;
        }

        return factor;
    }
}
