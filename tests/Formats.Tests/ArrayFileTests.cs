using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using PureHDF;

namespace SparrowSdp.Formats.Tests;

public sealed class ArrayFileTests : FileTest
{
    public static TheoryData<string> Matrices => Sample.Named("matrix*");

    public static TheoryData<string> Batches => Sample.Named("batch*");

    [Theory]
    [MemberData(nameof(Matrices))]
    public void OneMatrixSavedInEveryWayReadsTheSame(string name)
    {
        using var file = DataFile.Open(Write(File.ReadAllBytes(Sample.File(name)), "no extension"));
        Assert.Equal(Sample.Frame(), file.ReadMatrix());
        Assert.Equal((false, false), (file.IsReal, file.IsBatch));
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void OneBatchSavedInEveryWayReadsTheSame(string name)
    {
        using var file = DataFile.Open(Sample.File(name));
        Assert.Equal((true, 2, 3, 4), (file.IsBatch, file.FrameCount, file.Rows, file.Columns));
        Assert.Equal([Sample.Frame(0), Sample.Frame(1)], file.ReadFrames().Select(frame => frame.Matrix));
        AssertRefused(() => file.ReadMatrix(), "batch");
    }

    [Theory]
    [InlineData("'|i1'", new byte[] { 0xFE }, -2, 0)]
    [InlineData("'|b1'", new byte[] { 1 }, 1, 0)]
    [InlineData("'>u2'", new byte[] { 0xFF, 0 }, 65280, 0)]
    [InlineData("'<i8'", new byte[] { 0, 255, 255, 255, 255, 255, 255, 255 }, -256, 0)]
    [InlineData("'<f2'", new byte[] { 0, 0xBE }, -1.5, 0)]
    [InlineData("[('re', '<i2'), ('im', '<i2')]", new byte[] { 3, 0, 0xFC, 0xFF }, 3, -4)]
    public void ReadsNumPyTypes(string type, byte[] data, double real, double imaginary) =>
        Assert.Equal(Rows([new Complex(real, imaginary)]), DataFile.ReadMatrix(Write(Bytes.Npy(type, "(1L,)", data))));

    [Fact]
    public void ReadsDoublesStoredAsSmallIntegersInTheTag() => Assert.Equal(
        Rows([-1, 300]), DataFile.ReadMatrix(Write(Bytes.Mat(Bytes.Array("x", 6, [1, 2], [3, 0, 4, 0, 0xFF, 0xFF, 0x2C, 1])))));

    [Fact]
    public void ReadsBigEndianMatFiles()
    {
        static byte[] Big(params int[] words) => [.. Bytes.Words(words).Chunk(4).SelectMany(Enumerable.Reverse)];
        byte[] level4 = [.. Big(1020, 1, 2, 0, 4), .. "abc\0"u8, .. Big(-1, 300)];
        byte[] level5 =
            [.. Bytes.Mat()[..124], 1, 0, .. "MI"u8, .. Big(14, 56, 6, 8, 6, 0, 5, 8, 1, 2, 0x10001, 'x' << 24, 5, 8, -1, 300)];
        Assert.All([level4, level5], file => Assert.Equal(Rows([-1, 300]), DataFile.ReadMatrix(Write(file))));
    }

    [Fact]
    public void ReadsBigEndianRealsUnderALittleEndianHeader() =>
        Assert.Equal(Sample.Frame().Real().ToComplex(), DataFile.ReadMatrix(Sample.File("real-v73-big.mat")));

    [Theory]
    [InlineData("several.npz")]
    [InlineData("several.mat")]
    public void SeveralMatricesAreListedUntilOneIsChosen(string name)
    {
        string path = Sample.File(name);
        AssertRefused(() => DataFile.Open(path), "'first' (3x4 real)", "'second' (3x4 complex)", "--variable");
        AssertRefused(() => DataFile.Open(path, new() { Variable = "third" }), "'third'", "'second'");
        Assert.Equal(Sample.Frame(), DataFile.ReadMatrix(path, new() { Variable = "second" }));
    }

    [Fact]
    public void FieldsOfStructsAreNamedAndChosenWithDots()
    {
        string path = Sample.File("several.mat");
        AssertRefused(() => DataFile.Open(path, new() { Variable = "run" }), "'run.inner' (struct)");
        Assert.Equal(Sample.Frame(), DataFile.ReadMatrix(path, new() { Variable = "run.inner.Y" }));
    }

    [Fact]
    public void WhatIsLeftOutIsNamed()
    {
        using var file = DataFile.Open(Sample.File("matrix-stored.npz"));
        Assert.Equal("Y", file.Variable);
        Assert.Contains("'rate'", Assert.Single(file.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesWhatIsNoMatrix()
    {
        AssertRefused(() => DataFile.Open(Sample.File("pickle.npy")), "pickled");
        AssertRefused(() => DataFile.Open(Sample.File("matrix.npy"), new() { Variable = "Y" }), "--variable");
        AssertRefused(() => DataFile.Open(Write(Bytes.Npy("'<f8'", "(0, 3)", []))), "empty");
        AssertRefused(() => DataFile.Open(Write(Bytes.Npy("'|u1'", "(2, 2, 2, 2)", new byte[16]))), "2x2x2x2");
        AssertRefused(
            () => DataFile.ReadMatrix(Write(Bytes.Mat(Bytes.Row("x", 1, double.NaN)))), "row 1, column 2", "not finite");
    }

    [Fact]
    public void ABadFrameDoesNotStopTheRest()
    {
        using var file = DataFile.Open(Write(Bytes.Npy("'<f8'", "(3, 2, 1)", Bytes.Doubles(1, 2, 3, double.NaN, 5, 6))));
        var frames = file.ReadFrames().ToList();
        Assert.Equal([Rows([1], [2]), null, Rows([5], [6])], frames.Select(frame => frame.Matrix));
        Assert.Equal([0, 1, 2], frames.Select(frame => frame.Index));
        Assert.Contains("row 2, column 1", frames[1].Error, StringComparison.Ordinal);
    }

    /// <summary>Large enough to be gathered in several groups, unpacked to a temporary file, and cut into HDF5 slabs.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LargeColumnMajorBatchesKeepTheirOrder(bool hdf5)
    {
        const int Frames = 70_001, Sensors = 32;
        double[] values = [.. Enumerable.Range(0, Frames * Sensors).Select(index => (double)index)];
        if (hdf5)
        {
            var dataset = new H5Dataset(values, fileDims: [1, Sensors, Frames]);
            new H5File { ["Y"] = dataset }.Write(PathOf("data.bin"), new H5WriteOptions { UserBlockSize = 512 });
            using var header = File.OpenWrite(PathOf("data.bin"));
            header.Write("MATLAB 7.3"u8);
        }
        else
        {
            byte[] data = System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
            Write(Bytes.Zip("Y.npy", Bytes.Npy("'<f8'", $"({Frames}, {Sensors}, 1)", data, fortran: true)));
        }

        using var file = DataFile.Open(PathOf("data.bin"));
        Assert.Equal(Frames, file.ReadFrames().Count(frame =>
            Enumerable.Range(0, Sensors)
                .All(sensor => frame.Matrix![sensor, 0] == new Complex(sensor * Frames + frame.Index, 0))));
    }

    [Fact]
    public void TheFirstFrameOfAHugeBatchNeedsLittleMemory()
    {
        string path = Write(Bytes.Npy("'<c16'", "(65536, 16, 64)", []));
        using (var stream = File.OpenWrite(path))
        {
            stream.SetLength(stream.Length + (1L << 30));
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        using var file = DataFile.Open(path);
        Assert.Equal(16, file.ReadFrames().First().Matrix!.RowCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
