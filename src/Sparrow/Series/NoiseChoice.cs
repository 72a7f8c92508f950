using System.Numerics;
using System.Runtime.CompilerServices;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Chooses the noise that explains a residual best for its price: white, an autoregression, or red noise over white. Stated
/// errors may be too uneven, so an equal share of scatter may be added to them.
/// </summary>
internal sealed class NoiseChoice
{
    /// <summary>The first search for τ goes up in these factors, from the closest samples to the whole series.</summary>
    private const double TimeFactor = 6;

    /// <summary>The search ends when its moves in ln τ and in the logarithm of the red share's odds are this short.</summary>
    private const double ShortestMove = 0.3;

    /// <summary>The limit on that logarithm. It leaves 1e-7 of the variance white, so that close samples may differ.</summary>
    private const double LargestOdds = 16;

    /// <summary>The shares of equal scatter that are tried beside stated errors.</summary>
    private static readonly double[] Scatters = [0.2, 0.5, 0.8, 1];

    private readonly SeriesModel model;
    private readonly ComplexMatrix residual, whitened;

    private NoiseChoice(SeriesModel model, ComplexMatrix residual)
    {
        this.model = model;
        this.residual = residual;
        whitened = model.Scratch;
    }

    private Sampling Sampling => model.Sampling;

    /// <summary>The best noise for a residual. The search for red noise starts from an earlier choice, if that was red.</summary>
    public static SeriesNoise For(SeriesModel model, ComplexMatrix residual, SeriesNoise earlier) =>
        model.IsRounding(residual) ? model.Stated : new NoiseChoice(model, residual).Run(earlier);

    private SeriesNoise Run(SeriesNoise earlier)
    {
        var best = (Noise: model.Stated, Score: Score(model.Stated));
        bool Offer(SeriesNoise noise)
        {
            double score = Score(noise);
            bool isBetter = score < best.Score;
            best = isBetter ? (noise, score) : best;
            return isBetter;
        }

        double[] white = Sampling.VariancesOrOnes;
        foreach (double scatter in Sampling.Variances is null ? [] : Scatters)
        {
            double[] mixed = Array.ConvertAll(Sampling.Variances!, variance => double.Lerp(variance, 1, scatter));
            white = Offer(new MarkovNoise(Sampling, mixed, parameters: 1)) ? mixed : white;
        }

        int whiteParameters = best.Noise.Parameters;
        if (Sampling.IsEven && Burg.Reflections(model, residual) is { Length: > 0 } reflections)
        {
            Offer(new Autoregression(Sampling, reflections));
        }

        if (MayBeRed(best.Noise))
        {
            Offer(Red(white, whiteParameters + 2, earlier as MarkovNoise));
        }

        return best.Noise;
    }

    /// <summary>
    /// A cheap test before the search. What the best noise so far leaves is summed over blocks of 2, 8, 32, ... samples. If red
    /// noise is left, the sums of some length vary more than those of white noise would, by two standard errors.
    /// </summary>
    [MethodImpl(VectorLoops.Kernel)]
    private bool MayBeRed(SeriesNoise noise)
    {
        // In standard errors. Red noise over white has only positive partial autocorrelations, so one this far off rules it out.
        const double FarOff = 5;
        if (noise is Autoregression { Reflections: var reflections } && Array.Exists(reflections,
            k => (k - Math.Max(k.Real, 0)).Magnitude > FarOff / Math.Sqrt(Sampling.Count)))
        {
            return false;
        }

        const int FewestBlocks = 4, Growth = 4;
        noise.Whiten(residual, whitened, 0);
        double power = whitened.SquaredNorm() / whitened.Rows;
        for (int length = 2; length * FewestBlocks <= whitened.Rows; length *= Growth)
        {
            int blocks = whitened.Rows / length;
            double sum = 0;
            for (int start = 0; start < blocks * length; start += length)
            {
                Complex block = 0;
                for (int m = start; m < start + length; m++)
                {
                    block += whitened[m, 0];
                }

                sum += block.SquaredMagnitude();
            }

            if (sum > blocks * length * power * (1 + (2 * Math.Sqrt(2.0 * (length - 1) / length / blocks))))
            {
                return true;
            }
        }

        // Red noise over white is also the shorter account of many a long autoregression.
        return noise is Autoregression { IsWhite: false } fit && (fit.Coefficients.Length > 1 || !Sampling.IsComplete);
    }

    /// <summary>Maximises the likelihood over τ and the red share by a compass search.</summary>
    private MarkovNoise Red(double[] white, int parameters, MarkovNoise? earlier)
    {
        double shortest = Math.Log(Math.Max(Sampling.ShortestGap, 1) / 2), longest = Math.Log(2 * Sampling.Duration);
        (MarkovNoise? Noise, double Score, double Time, double Odds) best = (null, double.PositiveInfinity, 0, 0);
        bool Try(double time, double odds)
        {
            if (best.Noise is not null && (time < shortest || time > longest || Math.Abs(odds) > LargestOdds))
            {
                return false;
            }

            var noise = new MarkovNoise(Sampling, white, 1 / (1 + Math.Exp(-odds)), Math.Exp(time), parameters);
            double score = Score(noise);

            // On a plateau, a gain of less than this in log-likelihood is not worth another move.
            const double LeastGain = 0.05;
            bool isBetter = best.Noise is null || score < best.Score - LeastGain;
            best = isBetter ? (noise, score, time, odds) : best;
            return isBetter;
        }

        if (earlier is { IsWhite: false })
        {
            Try(Math.Log(earlier.CorrelationTime), Math.Log(earlier.RedShare / (1 - earlier.RedShare)));
        }

        for (double time = shortest; time <= longest; time += Math.Log(TimeFactor))
        {
            Try(time, 0);
        }

        // The diagonal moves follow the ridge along which τ and the red share make up for each other.
        (int Time, int Odds)[] compass = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1)];
        for (double move = 4 * ShortestMove; move >= ShortestMove;)
        {
            bool hasMoved = false;
            foreach (var (time, odds) in compass)
            {
                while (Try(best.Time + (time * move), best.Odds + (odds * move)))
                {
                    hasMoved = true;
                }
            }

            move /= hasMoved ? 2 : 4;
        }

        return best.Noise!;
    }

    private double Score(SeriesNoise noise)
    {
        noise.Whiten(residual, whitened, 0);
        return model.Cost(noise, whitened.SquaredNorm()) + (noise.Parameters * model.PriceIn(noise));
    }
}
