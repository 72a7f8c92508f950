using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>A group of real unknowns: those of one declared variable, or of one convex or concave function.</summary>
/// <param name="count">The number of unknowns.</param>
/// <param name="owner">The model that declared it. Those that functions bring belong to any model that uses them.</param>
internal sealed class Variable(int count, Model? owner)
{
    public int Count => count;

    public Model? Owner => owner;

    /// <summary>The function whose value this single unknown stands for, if any.</summary>
    public Function? Function { get; set; }
}

/// <summary>A convex or concave function of an affine argument.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="IsConvex">Convex, or else concave.</param>
/// <param name="Argument">Its argument.</param>
/// <param name="Evaluate">Its value, from that of the argument.</param>
/// <param name="Bounds">Constraints that hold its variable above it if it is convex, and below it if it is concave.</param>
internal sealed record Function(
    string Name, bool IsConvex, Expression Argument, Func<Matrix<Complex>, double> Evaluate, Constraint[] Bounds);
