using System.Runtime.InteropServices;

namespace SparrowSdp.Validation.Kernels;

/// <summary>The system's OpenBLAS on one thread, for square matrices of doubles or of interleaved complex numbers.</summary>
internal sealed unsafe class OpenBlas
{
    private readonly nint _library;

    public OpenBlas(string path)
    {
        _library = NativeLibrary.Load(path);
        ((delegate* unmanaged<int, void>)Export("openblas_set_num_threads"))(1);
    }

    /// <summary>The version, build options and the processor whose kernels it picked.</summary>
    public string? Configuration => Marshal.PtrToStringAnsi(((delegate* unmanaged<nint>)Export("openblas_get_config"))());

    /// <summary>c = a b.</summary>
    public Action Product(int n, bool complex, double* a, double* b, double* c)
    {
        var gemm = (delegate* unmanaged<byte*, byte*, int*, int*, int*, double*, double*, int*, double*, int*, double*, double*,
            int*, void>)Export(complex ? "zgemm_" : "dgemm_");
        return () =>
        {
            var (none, order) = ((byte)'N', n);
            var oneThenZero = stackalloc double[] { 1, 0, 0, 0 };
            gemm(&none, &none, &order, &order, &order, oneThenZero, a, &order, b, &order, oneThenZero + 2, c, &order);
        };
    }

    /// <summary>factor = the lower Cholesky factor of a.</summary>
    public Action Cholesky(int n, bool complex, double* a, double* factor)
    {
        var potrf = (delegate* unmanaged<byte*, int*, double*, int*, int*, void>)Export(complex ? "zpotrf_" : "dpotrf_");
        return () =>
        {
            var (lower, order, status) = ((byte)'L', n, 0);
            Copy(n, complex, a, factor);
            potrf(&lower, &order, factor, &order, &status);
            Check(status);
        };
    }

    /// <summary>The eigenvalues and eigenvectors of a, by divide and conquer.</summary>
    public Action Eigen(int n, bool complex, double* a, double* vectors, double* values)
    {
        var routine = Export(complex ? "zheevd_" : "dsyevd_");
        var size = 2 * n * n + 128 * n + 8192;
        var (work, realWork, integerWork) = (new double[2 * size], new double[size], new int[size]);
        return () =>
        {
            var (job, lower, order, length, status) = ((byte)'V', (byte)'L', n, size, 0);
            Copy(n, complex, a, vectors);
            fixed (double* w = work, r = realWork)
            fixed (int* i = integerWork)
            {
                // Fortran takes the lengths of the two strings last.
                if (complex)
                {
                    ((delegate* unmanaged<byte*, byte*, int*, double*, int*, double*, double*, int*, double*, int*, int*, int*,
                        int*, nint, nint, void>)routine)(
                        &job, &lower, &order, vectors, &order, values, w, &length, r, &length, i, &length, &status, 1, 1);
                }
                else
                {
                    ((delegate* unmanaged<byte*, byte*, int*, double*, int*, double*, double*, int*, int*, int*, int*, nint, nint,
                        void>)routine)(&job, &lower, &order, vectors, &order, values, w, &length, i, &length, &status, 1, 1);
                }
            }

            Check(status);
        };
    }

    private static void Copy(int n, bool complex, double* source, double* target) =>
        NativeMemory.Copy(source, target, (nuint)n * (nuint)n * (complex ? 16u : 8u));

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"OpenBLAS failed with status {status}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);
}
