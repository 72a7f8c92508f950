using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// The noises that each bin may have: white, or partly diffuse. Echoes and ambient sound come from all sides, and give sensors d
/// half wavelengths apart the correlation sin(πd)/(πd). A fit in white noise would fill that field with sources.
/// </summary>
internal sealed class BandNoise
{
    /// <summary>The log-likelihood that a bin must gain to have diffuse noise. In white noise one bin in fifty does.</summary>
    private const double Price = 2;

    /// <summary>The shares of the noise that may be white. They are near enough that none between fits much better.</summary>
    private static readonly double[] WhiteShares = [0.8, 0.5, 0.25, 0.1, 0.04, 0.015, 0.005];

    private readonly BandData band;

    /// <summary>For each bin its diffuse models, each made on first use.</summary>
    private readonly SourceModel?[][] diffuse;

    public BandNoise(BandData band, CancellationToken cancellation)
    {
        this.band = band;
        White = Array.ConvertAll(band.Bins, bin => new SourceModel(bin.Data, NoiseModel.White, band.LeastNoise, cancellation));
        diffuse = Array.ConvertAll(White, _ => new SourceModel?[WhiteShares.Length]);
    }

    public SourceModel[] White { get; }

    /// <summary>
    /// The fit at these locations with the likeliest noise in each bin; null if their steering vectors are dependent.
    /// </summary>
    public BandLikelihood? Best(Location[] locations)
    {
        var fits = new Likelihood[White.Length];
        for (int f = 0; f < fits.Length; f++)
        {
            if (Likelihood.At(White[f], locations) is not { } white)
            {
                return null;
            }

            // The cost has one valley along the shares, so the first that does not help ends the search.
            var best = white;
            for (int i = 0; i < WhiteShares.Length; i++)
            {
                if (Likelihood.At(Diffuse(f, i), locations) is not { } next || !(next.Cost < best.Cost))
                {
                    break;
                }

                best = next;
            }

            fits[f] = best.Cost + Price < white.Cost ? best : white;
        }

        return new(fits);
    }

    private SourceModel Diffuse(int bin, int level)
    {
        if (diffuse[bin][level] is null)
        {
            var places = band.Bins[bin].Data.Manifold.Places;
            static double Sinc(double x) => double.SinPi(x) / (Math.PI * x);
            var shape = new ComplexMatrix(places.Length, places.Length, (i, j) =>
                i == j ? 1 : (1 - WhiteShares[level]) * Sinc((places[i] - places[j]).Length));

            // The white part alone must cover what the width of a bin leaves.
            diffuse[bin][level] =
                new(White[bin].Data, ShapedNoise.Of(shape)!, band.LeastNoise / WhiteShares[level], White[bin].Cancellation);
        }

        return diffuse[bin][level]!;
    }
}
