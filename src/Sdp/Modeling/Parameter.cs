using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <summary>
/// A constant that can be set again between solves, and can stand wherever a constant can. A model keeps the compiled form of
/// every constraint, and renews only those that hold a parameter.
/// </summary>
public sealed class Parameter : Expression
{
    /// <summary>Creates a parameter with a first value, which fixes its shape.</summary>
    public Parameter(Expression value)
        : base(NotNull(value).Rows, value.Columns) => Current = Checked(value);

    internal Affine Current { get; private set; }

    /// <summary>Gives it a new value of the same shape. Solutions already returned keep the old one.</summary>
    public void Set(Expression value) => Current = Checked(value);

    private Affine Checked(Expression value) =>
        NotNull(value).HasVariables || value.HasParameters ? throw new ArgumentException("A parameter's value must be constant.")
        : value.Size != Size ? throw new ArgumentException($"The parameter is {Size}, and the value is {value.Size}.")
        : value.Resolve();
}
