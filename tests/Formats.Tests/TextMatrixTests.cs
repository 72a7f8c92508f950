using System.Globalization;
using System.Numerics;
using System.Text;

namespace SparrowSdp.Formats.Tests;

public sealed class TextMatrixTests : FileTest
{
    private static readonly Complex[][] Expected =
        [[new(1.5, 2), new(-3, -0.25)], [new(0, 1e-3), new(4, 0)], [new(5, -6), new(7, 8)]];

    public static TheoryData<string, string, string> Spellings()
    {
        string[] spellings =
        [
            "{0}{1}{2}j", "({0}{1}{2}j)", "{0}{1}{2}i", "{0} {1} {2}i", "{0} {1} {2}im", "{0}{1}{2}*I", "{0} {1}{2}i",
            "<{0}; {3}>", "({0}, {3})", "\"{0}{1}{2}j\"", "\"({0}, {3})\"", "({0}+{3}j)",
        ];
        var data = new TheoryData<string, string, string>();
        foreach (string spelling in spellings)
        {
            foreach (string delimiter in new[] { ",", ", ", ";", "\t", " ", "   ", "|" })
            {
                data.Add(spelling, delimiter, ".");
            }

            foreach (string delimiter in new[] { ";", "\t", " " })
            {
                data.Add(spelling, delimiter, ",");
            }
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void ReadsEverySpellingOfComplexNumbers(string spelling, string delimiter, string decimalSeparator)
    {
        var culture = new NumberFormatInfo { NumberDecimalSeparator = decimalSeparator };
        string Spell(Complex z) =>
            string.Format(culture, spelling, z.Real, z.Imaginary < 0 ? "-" : "+", Math.Abs(z.Imaginary), z.Imaginary);
        using var file =
            DataFile.Open(Write(string.Join('\n', Expected.Select(row => string.Join(delimiter, row.Select(Spell))))));
        Assert.Equal(Rows(Expected), file.ReadMatrix());
        Assert.False(file.IsReal);
        Assert.Empty(file.Notes);
    }

    [Theory]
    [InlineData("1e-3-2E+2j", 1e-3, -200)]
    [InlineData("-2.5j", 0, -2.5)]
    [InlineData("1-i", 1, -1)]
    [InlineData("\u22121.5D+01", -15, 0)]
    [InlineData("(1,2)", 1, 2)]
    [InlineData("+.5", 0.5, 0)]
    [InlineData("\"1,234.5\"", 1234.5, 0)]
    public void ReadsOddNumbers(string cell, double real, double imaginary) =>
        Assert.Equal(new Complex(real, imaginary), DataFile.ReadMatrix(Write($"0.5,0.5\n0.5,{cell}\n"))[1, 1]);

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-8", false, "\r\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void ReadsEveryEncodingAndLineEnding(string name, bool mark, string ending)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes("Höhe;Preis €\n1,5;2\n3;4,25\n".Replace("\n", ending, StringComparison.Ordinal));
        using var file = DataFile.Open(Write([.. mark ? encoding.Preamble : [], .. text], "DATA.CSV"));
        Assert.Equal(Rows([1.5, 2], [3, 4.25]), file.ReadMatrix());
        Assert.Equal(["Höhe", "Preis €"], file.ColumnNames);
    }

    [Theory]
    [InlineData("# made today\n1.5,2.5 # first\n\n% more\n3.5,4.5\n,\n", 0)]
    [InlineData("a,b\n1.5,2.5,\n3.5,4.5,\n", 0)]
    [InlineData(",,\n,1.5,2.5\n,3.5,4.5\n", 0)]
    [InlineData("sep=;\n1.5;2.5\n3.5;4.5\u001A", 0)]
    [InlineData("1.5\t\t2.5\n3.5\t4.5\n", 0)]
    [InlineData("\"first\nsnapshot\",b\n1.5,2.5\n3.5,4.5\n", 0)]
    [InlineData("Run 5 of 2024\n\na,b\n1.5,2.5\n3.5,4.5\n", 1)]
    [InlineData("Honolulu 2010\n1.5 2.5\n3.5 4.5\n", 1)]
    [InlineData("magnitude,phase\n1.5,2.5\n3.5,4.5\n", 1)]
    [InlineData("rate,48000\na,b\n[V],[V]\n1.5,2.5\n3.5,4.5\n", 1)]
    [InlineData(",0,1\n0,1.5,2.5\n1,3.5,4.5\n", 1)]
    [InlineData("sensor,a,b\n1,1.5,2.5\n2,3.5,4.5\n", 1)]
    [InlineData("\"V1\",\"V2\"\n\"left\",1.5,2.5\n\"right\",3.5,4.5\n", 1)]
    [InlineData("a,b,remark\n1.5,2.5,good\n3.5,4.5,\"so, so\"\n", 1)]
    public void FindsTheNumbersInTheLayout(string text, int notes)
    {
        using var file = DataFile.Open(Write(text));
        Assert.Equal(Rows([1.5, 2.5], [3.5, 4.5]), file.ReadMatrix());
        Assert.True(file.IsReal);
        Assert.Equal(notes, file.Notes.Count);
    }

    [Theory]
    [InlineData("re1,im1,re2,im2\n1,2,3,4")]
    [InlineData("re,im,re,im\n1,2,3,4")]
    [InlineData("Re(a),Re(b),Im(a),Im(b)\n1,3,2,4")]
    [InlineData("a_imag;a_real;bImag;bReal\n2;1;4;3")]
    [InlineData("i,q,I2,Q2\n1,2,3,4")]
    [InlineData("# real0,imag0,real1,imag1\n1 2 3 4")]
    [InlineData("re1,im1,re2,im2\nvolt,volt,volt,volt\n1,2,3,4")]
    [InlineData("0,1\n(1+2j),(3+4j)")]
    public void UnderstandsHeadersOfComplexData(string text) =>
        Assert.Equal(Rows([new Complex(1, 2), new Complex(3, 4)]), DataFile.ReadMatrix(Write(text)));

    [Theory]
    [InlineData("oops,oops,1+2j")]
    [InlineData(",oops,3.5")]
    [InlineData("NaN,oops,oops")]
    [InlineData("?,?,?")]
    [InlineData("about 1.5,about 2.5,about 3.5")]
    public void NamesAHeaderThatCouldBeADamagedRow(string row)
    {
        using var file = DataFile.Open(Write($"{row}\n4.5,5,6\n7,8,9.5\n"));
        Assert.Equal(Rows([4.5, 5, 6], [7, 8, 9.5]), file.ReadMatrix());
        Assert.Contains($"Line 1, '{row}'", Assert.Single(file.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void DoesNotPairNamesThatOnlyContainTheMarks() =>
        Assert.Equal(Rows([1, 2]), DataFile.ReadMatrix(Write("pressure,time\n1,2\n")));

    [Fact]
    public void AFirstRowThatCountsFromOneIsData() =>
        Assert.Equal(Rows([1, 2, 3], [0.5, 1.5, 2.5]), DataFile.ReadMatrix(Write("1,2,3\n0.5,1.5,2.5\n")));

    [Fact]
    public void KeepsRealAndImaginaryCellsApartBetweenBlanks() =>
        Assert.Equal(Rows([1, new(0, -1), -1, new(0, 1)]), DataFile.ReadMatrix(Write("1 -1j -1 1j\n")));

    [Theory]
    [InlineData("12,5\n3,25\n7,75\n", "line 1", "--decimal")]
    [InlineData("1,2\n3\n", "line 1", "differ in length")]
    [InlineData("1,234\t987\n2,345\t876\n", "line 1", "--decimal")]
    [InlineData("1.234;987\n2.345;876\n", "line 1", "--decimal")]
    [InlineData("", "empty", "data.csv")]
    [InlineData("# nothing\n\n", "no data", "data.csv")]
    [InlineData("a,b\n", "line 1", "no row of numbers")]
    [InlineData("1,2,3\n4,5\n", "line 2", "2 values")]
    [InlineData("1.5,2\n3,4,5\n6,7,8\n", "line 2", "3 values")]
    [InlineData("1.5,2\n3,NaN\n", "line 2, column 2", "not finite")]
    [InlineData("1.5,2\n3,1e999\n", "line 2, column 2", "not finite")]
    [InlineData("1.5,2,3\n3,,4\n", "line 2, column 2", "missing")]
    [InlineData("1.5,oops,3\n4,5,6\n7,8,9\n", "line 1, column 2", "'oops'")]
    [InlineData("oops,1+2j\n3+4j,5+6j\n", "line 1, column 1", "'oops'")]
    [InlineData("1.5.2\n4.5\n7.5\n", "line 1, column 1", "'1.5.2'")]
    [InlineData("a,b\nabout 1,2.5\n4,5\n7,8\n", "line 2, column 1", "'about 1'")]
    [InlineData("#DIV/0!,#DIV/0!\n4,5\n7,8\n", "line 1, column 1", "'#DIV/0!'")]
    [InlineData("a b\n#REF! 2.5\n4 5\n7 8\n", "line 2, column 1", "'#REF!'")]
    [InlineData("1.5,2+3k\n4,5+6k\n", "line 1, column 2", "'2+3k'")]
    [InlineData("1.5,2\n(3),4\n", "line 2, column 1", "'(3)'")]
    [InlineData("1.5,2\n#N/A,4\n", "line 2, column 1", "missing")]
    [InlineData("1.5,2\n3,4\n5,\u001b[2J\n", "line 3", "\\u001b[2J")]
    public void RefusesWithThePlaceAndTheCause(string text, string place, string cause) =>
        AssertRefused(() => DataFile.ReadMatrix(Write(text)), place, cause);

    [Fact]
    public void OptionsSettleWhatIsAmbiguous()
    {
        string path = Write("12,5\n3,25\n7,75\n");
        Assert.Equal(Rows([12.5], [3.25], [7.75]), DataFile.ReadMatrix(path, new() { DecimalSeparator = ',' }));
        Assert.Equal(Rows([12, 5], [3, 25], [7, 75]), DataFile.ReadMatrix(path, new() { DecimalSeparator = '.' }));
        Assert.Equal(Rows([3, 25], [7, 75]), DataFile.ReadMatrix(path, new() { Delimiter = ',', Header = true }));
        Assert.Equal(Rows([7, 75]), DataFile.ReadMatrix(path, new() { Delimiter = ',', SkipLines = 2 }));
        Assert.Equal(2, DataFile.ReadMatrix(Write("0,1,2\n.5,.5,.5\n"), new() { Header = false }).RowCount);
    }

    [Theory]
    [InlineData("12,05\n3,25\n7,75\n", 1)]
    [InlineData("-0,5\n3,25\n7,75\n", 1)]
    [InlineData("a,b\n12,5\n3,25\n7,75\n", 2)]
    [InlineData("12,5\n3,-25\n7,75\n", 2)]
    [InlineData("1,5\n2,25\n3,75\n", 2)]
    public void EvidenceInTheFileSettlesALoneComma(string text, int columns) =>
        Assert.Equal(columns, DataFile.ReadMatrix(Write(text)).ColumnCount);

    [Fact]
    public void ReadsRowsLongerThanTheSampleThatSettlesTheDialect()
    {
        var matrix = MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.Random(3, 2000, seed: 1);
        MatrixWriter.Write(PathOf("long.csv"), matrix);
        Assert.Equal(matrix, DataFile.ReadMatrix(PathOf("long.csv")));
    }

    [Fact]
    public void NamesWhatIsNotAFile()
    {
        AssertRefused(() => DataFile.Open(PathOf("absent.csv")), "absent.csv", "no such file");
        AssertRefused(() => DataFile.Open(Folder), "folder");
        AssertRefused(() => DataFile.Open(Write(Bytes.Zip("xl/workbook.xml", [1]))), "workbook", "CSV");
    }
}
