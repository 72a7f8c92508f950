namespace SparrowSdp.Sparrow.Statistics;

/// <summary>A likelihood at given locations, which <see cref="FisherScoring"/> can maximise.</summary>
internal interface ISourceFit<TSelf>
    where TSelf : class, ISourceFit<TSelf>
{
    /// <summary>The model, whose manifold moves the sources.</summary>
    SourceModel Model { get; }

    Location[] Locations { get; }

    /// <summary>The negative log-likelihood, up to a constant.</summary>
    double Cost { get; }

    /// <summary>About the multiplications of one step.</summary>
    double WorkOfStep { get; }

    /// <summary>The cost's gradient by the sources' coordinates, axis by axis, and their Fisher information.</summary>
    (double[] Gradient, SymmetricMatrix Information) Derivatives();

    /// <summary>The same likelihood elsewhere; null if the steering vectors there are dependent.</summary>
    TSelf? MovedTo(Location[] locations);
}
