using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Sparrow.Manifolds;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// Each loud cell's vote for the directions that fit it best or nearly so. A cell that cannot tell aliases apart votes for them
/// all, and one of a low frequency for a wide range, so the true directions are those on which the cells agree.
/// </summary>
internal sealed class CellVote
{
    /// <summary>
    /// A direction that takes this much less of a cell's power than its best gets no vote. It is 0.08 beamwidths.
    /// </summary>
    private const double Tolerance = 0.02;

    /// <summary>In beamwidths: the spacing of the directions, which the tolerance needs; and in radians, its largest.</summary>
    private const double FineSpacing = 0.1, WidestSpacing = 0.07;

    /// <summary>The cells times the directions times the sensors. Beyond it the directions are those of a scan.</summary>
    private const double MostWork = 1e9;

    /// <summary>A beam falls by this times the squared distance in beamwidths.</summary>
    private const double BeamCurvature = Math.PI * Math.PI / 3;

    private readonly LoudCells[] bins;

    /// <summary>For each bin and cell, the share of its power along its best direction.</summary>
    private readonly double[][] best;

    /// <summary>For each sensor, p·u at every direction, padded like a column; and each bin's factor on it.</summary>
    private readonly double[][] leads;
    private readonly double[] scales;

    /// <summary>Aᴴ for the bin in hand.</summary>
    private readonly ComplexMatrix steering;

    private readonly CancellationToken cancellation;
    private readonly double tolerance;

    public CellVote(BandData band, LoudCells[] bins, CancellationToken cancellation)
    {
        (this.bins, this.cancellation, scales) = (bins, cancellation, band.Scales);
        var array = band.Manifold;
        double fine = Math.Min(FineSpacing * array.Beamwidth, WidestSpacing) * array.Dimension / 2;
        double work = (double)bins.Sum(bin => bin.Weights.Length) * array.Mesh.Locations.Length * array.Sensors;
        double affordable = array.Spacing * Math.Pow(work / MostWork, 1.0 / array.Dimension);
        Mesh = new(array.Region, Math.Clamp(affordable, fine, array.Spacing));
        tolerance = Math.Max(Tolerance, BeamCurvature * Math.Pow(Mesh.Spacing / array.Beamwidth, 2) * 2 / 3);
        best = Array.ConvertAll(bins, bin => new double[bin.Weights.Length]);
        Votes = new double[ComplexMatrix.Padded(Mesh.Locations.Length)];
        Squares = new double[Votes.Length];
        steering = new(Mesh.Locations.Length, array.Sensors);
        leads = Array.ConvertAll(array.Places, place =>
            Array.ConvertAll(Reals.Range(Votes.Length), i => i < Mesh.Directions.Length ? place.Dot(Mesh.Directions[i]) : 0));
        Cast(Array.ConvertAll(bins, bin => Reals.Range(bin.Weights.Length)), 1);
    }

    public Mesh Mesh { get; }

    /// <summary>The sum of the votes for each of the mesh's directions, padded with zeros.</summary>
    public double[] Votes { get; }

    /// <summary>The sum of their squares.</summary>
    public double[] Squares { get; }

    /// <summary>For each cell of a bin, how much less of its power lies along a location than along its best direction.</summary>
    public double[] Shortfalls(int bin, Location location)
    {
        double[] shortfalls = [.. best[bin]];
        Vectors.Add(shortfalls, -1, bins[bin].Fits(location));
        return shortfalls;
    }

    /// <summary>Takes back the votes of these cells of each bin.</summary>
    public void Withdraw(int[][] cells) => Cast(cells, -1);

    private void Cast(int[][] cells, double sign)
    {
        var fits = new double[Votes.Length];
        for (int f = 0; f < bins.Length; f++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int m = 0; m < leads.Length && cells[f].Length > 0; m++)
            {
                steering.SetPhasors(m, leads[m], -Math.PI * scales[f]);
            }

            foreach (int n in cells[f])
            {
                // Noise fits some direction passably, and a plane wave fits its own well.
                double top = best[f][n] = Fit(bins[f].Shapes, n, fits);
                Add(fits, top - tolerance, bins[f].Weights[n] * top * top / tolerance, sign);
            }
        }
    }

    /// <summary>Leaves a cell's |aᴴy|² for every direction in an array, and returns the largest.</summary>
    [MethodImpl(Kernel)]
    private double Fit(ComplexMatrix shapes, int cell, double[] fits)
    {
        double[] a = steering.Data, y = shapes.Data;
        int stride = steering.Stride, real = shapes.Start(cell), imaginary = real + shapes.Stride, sensors = leads.Length;
        for (int i = 0; i < stride; i += Width)
        {
            Vector<double> rr = default, ii = default, ri = default, ir = default;
            for (int m = 0, at = i; m < sensors; m++, at += 2 * stride)
            {
                Vector<double> ar = Load(a, at), ai = Load(a, at + stride), yr = new(y[real + m]), yi = new(y[imaginary + m]);
                (rr, ii, ri, ir) = (Fma(ar, yr, rr), Fma(ai, yi, ii), Fma(ar, yi, ri), Fma(ai, yr, ir));
            }

            Store(fits, i, Fma(rr - ii, rr - ii, (ri + ir) * (ri + ir)));
        }

        return Vectors.MaxAbs(fits);
    }

    [MethodImpl(Kernel)]
    private void Add(double[] fits, double level, double weight, double sign)
    {
        for (int i = 0; i < fits.Length; i += Width)
        {
            var vote = weight * Vector.MaxNative(Load(fits, i) - new Vector<double>(Math.Max(level, 0)), default);
            Store(Votes, i, Load(Votes, i) + (sign * vote));
            Store(Squares, i, Fma(sign * vote, vote, Load(Squares, i)));
        }
    }
}
