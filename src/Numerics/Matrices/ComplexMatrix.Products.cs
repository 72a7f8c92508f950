using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Numerics;

// Products, by the dense kernels. A is this matrix.
internal sealed unsafe partial class ComplexMatrix
{
    /// <summary>The product transposes A first. With fewer columns than this, that costs more than the product saves.</summary>
    private const int FewestToTranspose = 12;

    /// <summary>(column i of a)ᴴ (column j of b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | Kernel)]
    public static Complex Dot(ComplexMatrix a, int i, ComplexMatrix b, int j)
    {
        fixed (double* x = a, y = b)
        {
            return Dot(x + a.Start(i), y + b.Start(j), a.Stride);
        }
    }

    /// <summary>The real part of that, at half the cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | Kernel)]
    public static double RealDot(ComplexMatrix a, int i, ComplexMatrix b, int j)
    {
        var (x, y, n) = (a.Data, b.Data, a.Stride);
        Vector<double> rr = default, ii = default;
        for (int p = a.Start(i), q = b.Start(j), end = p + n; p < end; p += Width, q += Width)
        {
            rr = Fma(Load(x, p), Load(y, q), rr);
            ii = Fma(Load(x, p + n), Load(y, q + n), ii);
        }

        return Vector.Sum(rr + ii);
    }

    /// <summary>Re tr(AᴴB).</summary>
    public static double RealDot(ComplexMatrix a, ComplexMatrix b) => Vectors.Dot(a.Data, b.Data);

    /// <summary>AB.</summary>
    public ComplexMatrix Times(ComplexMatrix b) => new ComplexMatrix(Rows, b.Columns).AddProduct(1, this, b);

    /// <summary>ABᴴ.</summary>
    public ComplexMatrix TimesAdjoint(ComplexMatrix b) => new ComplexMatrix(Rows, b.Rows).AddProductWithAdjoint(1, this, b);

    /// <summary>AᴴB.</summary>
    public ComplexMatrix AdjointTimes(ComplexMatrix b) => InnerProducts(b, new(Columns, b.Columns), ProductShape.Full);

    /// <summary>AᴴB where that is known to be Hermitian, at half the cost; if an order is given, its leading square.</summary>
    public ComplexMatrix HermitianAdjointTimes(ComplexMatrix b, int? order = null) =>
        InnerProducts(b, new(order ?? Columns, order ?? Columns), ProductShape.LowerResult);

    /// <summary>AᴴA, or its leading square of this order.</summary>
    public ComplexMatrix Gram(int? order = null) => HermitianAdjointTimes(this, order);

    /// <summary>AAᴴ.</summary>
    public ComplexMatrix OuterGram() => new ComplexMatrix(Rows, Rows).SetOuterGram(this);

    /// <summary>Overwrites this matrix with BBᴴ, and returns it.</summary>
    public ComplexMatrix SetOuterGram(ComplexMatrix b) => Multiply(1, b, b, Op.Adjoint, 0, ProductShape.LowerResult);

    /// <summary>Adds factor·BC to this matrix, and returns it.</summary>
    public ComplexMatrix AddProduct(double factor, ComplexMatrix b, ComplexMatrix c) =>
        Multiply(factor, b, c, Op.None, 1, ProductShape.Full);

    /// <summary>Adds factor·BCᴴ to this matrix, and returns it.</summary>
    public ComplexMatrix AddProductWithAdjoint(double factor, ComplexMatrix b, ComplexMatrix c) =>
        Multiply(factor, b, c, Op.Adjoint, 1, ProductShape.Full);

    /// <summary>this = alpha·B·op(C) + beta·this. A lower triangle is completed to a Hermitian matrix.</summary>
    private ComplexMatrix Multiply(double alpha, ComplexMatrix b, ComplexMatrix c, Op op, double beta, ProductShape shape)
    {
        fixed (double* left = b, right = c, result = this)
        {
            Product.Multiply(
                ThreadWorkspace.Current, alpha, b.PaddedView(left), Op.None, c.View(right), op, beta, PaddedView(result), shape);
            return Completed(View(result), shape);
        }
    }

    /// <summary>Fills the result with the inner products of the leading columns of A and B.</summary>
    private ComplexMatrix InnerProducts(ComplexMatrix b, ComplexMatrix result, ProductShape shape)
    {
        fixed (double* left = this, right = b, target = result)
        {
            var products = result.View(target);
            if (result.Rows < FewestToTranspose)
            {
                Dots(left, right, Stride, products, shape);
            }
            else
            {
                MatrixView x = View(left).Block(0, 0, Rows, result.Rows), y = b.View(right).Block(0, 0, Rows, result.Columns);
                Product.Multiply(ThreadWorkspace.Current, 1, x, Op.Adjoint, y, Op.None, 0, products, shape);
            }

            return result.Completed(products, shape);
        }
    }

    /// <summary>xᴴy for two padded columns whose imaginary parts begin at n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Dot(double* x, double* y, nint n)
    {
        Vector<double> rr = default, ii = default, ri = default, ir = default;
        for (double* end = x + n; x < end; x += Width, y += Width)
        {
            Vector<double> xr = Vector.Load(x), xi = Vector.Load(x + n), yr = Vector.Load(y), yi = Vector.Load(y + n);
            (rr, ii, ri, ir) = (Fma(xr, yr, rr), Fma(xi, yi, ii), Fma(xr, yi, ri), Fma(xi, yr, ir));
        }

        return Sums(rr + ii, ri - ir);
    }

    [MethodImpl(Kernel)]
    private static void Dots(double* a, double* b, nint stride, MatrixView result, ProductShape shape)
    {
        for (int j = 0; j < result.Columns; j++, b += 2 * stride)
        {
            for (int i = shape == ProductShape.Full ? 0 : j; i < result.Rows; i++)
            {
                result[i, j] = Dot(a + (2 * stride * i), b, stride);
            }
        }
    }

    private ComplexMatrix Completed(in MatrixView view, ProductShape shape)
    {
        if (shape == ProductShape.LowerResult)
        {
            view.MirrorLower();
        }

        return this;
    }
}
