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
}
