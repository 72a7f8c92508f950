using SparrowSdp.Sparrow.Series;

namespace SparrowSdp.Sparrow.Tests.Spectra;

public class MedianTests
{
    [Fact]
    public void ItIsTheMiddleOfTheSortedValuesInAnyOrderAndWithTies()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(1, 40).Append(5000))
        {
            Func<int, double>[] shapes =
                [_ => random.NextDouble(), _ => random.Next(3), i => i, i => -Math.Abs(i - (length / 2)), _ => 1];
            foreach (double[] values in shapes.Select(shape => Enumerable.Range(0, length).Select(shape).ToArray()))
            {
                Assert.Equal(values.Order().ElementAt(length / 2), Median.Of(values));
            }
        }
    }
}
