using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Tests.Solving;

public sealed class EntryListTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(40_000)]
    public void ListsThatGrowTogetherKeepTheirOwnEntries(int count)
    {
        using EntryList rising = new(), falling = new();
        Entry[] expected = [.. Enumerable.Range(0, count).Select(variable => new Entry(variable, 0, 0, 1))];

        for (int round = 0; round < 2; round++)
        {
            for (int i = 0; i < count; i++)
            {
                rising.Add(expected[i]);
                falling.Add(expected[count - 1 - i]);
            }

            Assert.True(expected.SequenceEqual(falling.TakeNormalized()));
            Assert.True(expected.SequenceEqual(rising.TakeNormalized()));
        }
    }

    /// <summary>A long list that is exactly full hands over its own array, unless the last entry spoils it.</summary>
    [Theory]
    [InlineData(20_000, 1.0)]
    [InlineData(20_000, 0.0)]
    [InlineData(19_999, 1.0)]
    [InlineData(-1, 1.0)]
    public void AFullListIsNormalizedToo(int lastVariable, double lastValue)
    {
        Entry[] entries =
            [.. Enumerable.Range(0, 20_000).Select(variable => new Entry(variable, 0, 0, 1)), new(lastVariable, 0, 0, lastValue)];
        var expected = entries.GroupBy(entry => entry.Variable).OrderBy(group => group.Key)
            .Select(group => new Entry(group.Key, 0, 0, group.Sum(entry => entry.Re))).Where(entry => entry.Re != 0);
        using var list = new EntryList();
        list.Reserve(entries.Length);
        Array.ForEach(entries, entry => list.Add(entry));

        var taken = list.TakeNormalized();
        list.Add(default);

        Assert.True(expected.SequenceEqual(taken));
    }
}
