namespace SparrowSdp.Sparrow.Series;

/// <summary>What is not a line: the degree of the trend and the kind of noise, which are chosen together.</summary>
internal static class Background
{
    /// <summary>An even trend gains nothing from an odd term, so the search goes this far past the best degree.</summary>
    private const int Patience = 2;

    /// <summary>The lines and the background are fitted in turn at most this often; twice is nearly always enough.</summary>
    private const int MostTurns = 4;

    /// <summary>A new background must gain this much log-likelihood for the lines to be fitted again.</summary>
    private const double LeastGain = 0.5;

    /// <summary>No change of the noise wins back the loss of terms that each gain this many times their price.</summary>
    private const double Hopeless = 30;

    /// <summary>A settled fit from these lines and this trend, or from none if they do not suit the samples.</summary>
    public static LineFit Start(SeriesModel model, ComplexMatrix series, Pole[] poles, int terms)
    {
        var white = LineFit.At(model, series, model.Stated, poles, Math.Min(terms, model.MostTerms))
            ?? LineFit.At(model, series, model.Stated, [], 1)!;
        return Settle(InOwnNoise(white));
    }

    /// <summary>The best fit without lines to a series, sought from the background of an earlier fit.</summary>
    public static LineFit Choose(ComplexMatrix series, LineFit earlier)
    {
        var model = earlier.Model;
        var best = LineFit.At(model, series, earlier.Noise, [], earlier.Terms) is { } first ? InOwnNoise(first)
            : LineFit.At(model, series, model.Stated, [], 0)!;
        for (int terms = model.FewestTerms; terms <= Math.Min(model.MostTerms, best.Terms + Patience); terms++)
        {
            if (terms != earlier.Terms && LineFit.At(model, series, best.Noise, [], terms) is { } fit
                && fit.Cost - best.Cost < Hopeless * model.ParameterPrice * Math.Abs(terms - best.Terms))
            {
                // A trend that is left over passes for very red noise. If the residual's power changes by a share x, a noise
                // chosen anew gains about Mx²/4, which in a long series is seldom worth the search.
                double change = Math.Log(fit.Residual.SquaredNorm() / best.Residual.SquaredNorm());
                fit = model.Size * change * change / 4 > LineFit.Rough ? InOwnNoise(fit) : fit;
                best = fit.Score < best.Score ? fit : best;
            }
        }

        return best;
    }

    /// <summary>The fit in the noise that suits its residual.</summary>
    public static LineFit InOwnNoise(LineFit fit) => NoiseChoice.For(fit.Model, fit.Residual, fit.Noise) is var noise
        && noise != fit.Noise && LineFit.At(fit.Model, fit.Series, noise, fit.Poles, fit.Terms) is { } next ? next : fit;

    /// <summary>Refines a fit's lines and chooses its background, in turn, until neither changes.</summary>
    public static LineFit Settle(LineFit fit)
    {
        fit = fit.Refined(LineFit.Rough);
        for (int turn = 0; turn < MostTurns; turn++)
        {
            var background = Choose(fit.Restored([], withTrend: true), fit);
            if (LineFit.At(fit.Model, fit.Series, background.Noise, fit.Poles, background.Terms) is not { } next
                || next.Score >= fit.Score)
            {
                break;
            }

            if (next.Score > fit.Score - LeastGain)
            {
                return next;
            }

            fit = next.Refined(LineFit.Rough);
        }

        return fit;
    }
}
