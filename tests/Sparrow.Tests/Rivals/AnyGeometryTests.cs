using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics;
using static SparrowSdp.Sparrow.Tests.Manifolds.Arrays;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Rivals;

/// <summary>The beamformer, MVDR and MUSIC on any geometry, and ESPRIT on a line.</summary>
public class AnyGeometryTests
{
    public static TheoryData<Method> Scanning => [Method.Beamformer, Method.Mvdr, Method.Music];

    [Theory]
    [MemberData(nameof(Scanning))]
    public void TheSourcesAreThePeaksOfTheTextbooksSpectrum(Method method)
    {
        foreach (var geometry in (Position[][])[Position.Circle(12, 1.8), Cloud(14, 2, height: 2)])
        {
            var y = Record(geometry, 10, 1, (359.9, 30), (200, 55));
            var r = y.ConjugateTransposeAndMultiply(y) / y.ColumnCount;
            var noise = r.Evd(Symmetricity.Hermitian).EigenVectors.SubMatrix(0, r.RowCount, 0, r.RowCount - 2);
            var form = method == Method.Beamformer ? r / r.RowCount / r.RowCount
                : method == Method.Mvdr ? r.Inverse()
                : noise.ConjugateTransposeAndMultiply(noise);
            double Spectrum(Source source, double sideways = 0, double up = 0)
            {
                var a = Steering(geometry, (source.Azimuth!.Value + sideways, source.Elevation!.Value + up));
                return Math.Pow(a.ConjugateTransposeThisAndMultiply(form * a)[0, 0].Real, method == Method.Beamformer ? 1 : -1);
            }

            var estimate = Directions.Estimate(y, new() { Geometry = geometry, Method = method });
            estimate.Finds(method == Method.Beamformer ? 4 : 0.7, (359.9, 30), (200, 55));
            Assert.All(estimate.Sources, source =>
            {
                Assert.All([-1e-3, 1e-3], step =>
                    Assert.True(Math.Max(Spectrum(source, sideways: step), Spectrum(source, up: step)) < Spectrum(source)));
                AssertRelative(method == Method.Music ? 1 : Spectrum(source), source.Power, method == Method.Music ? 0.3 : 1e-9);
            });
        }
    }

    [Theory]
    [MemberData(nameof(Scanning))]
    public void AliasesCountOnceAndTheZenithAndHorizonAreFound(Method method)
    {
        DirectionEstimate Of(Position[] geometry, params (double, double)[] truth) => Directions.Estimate(
            Record(geometry, 30, 2, truth), new() { Geometry = geometry, Method = method, SourceCount = truth.Length });

        Of(Grid(5, 5, 2.5), (30, 75), (200, 72)).Finds(method == Method.Beamformer ? 4 : 0.2, (30, 75), (200, 72));
        Assert.InRange(Of(Position.Circle(8, 1), (0, 90)).Sources[0].Elevation!.Value, 89.9, 90);
        Of(Position.Circle(8, 1), (70, 0)).Finds(3, (70, 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.6)]
    public void EspritIsExactWithoutNoiseWithSensorsMissingAndOutOfOrder(double spacing)
    {
        double[] positions = Reals.Times([7, 0, 1, 2, 5, 6, 10], spacing);
        var options = new DirectionOptions { Method = Method.Esprit, SourceCount = 3 };
        var sources = Scene(positions, double.PositiveInfinity, 10, -0.8, 0.1, 0.15).Estimate(0, options).Sources;

        Assert.Equal([-0.8, 0.1, 0.15], sources.Select(source => source.Frequency).Order(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(Method.Beamformer)]
    [InlineData(Method.Mvdr)]
    public void OnALineALoneSourceIsFoundOffAnyGrid(Method method) =>
        Assert.All([Uniform(8), [0, 0.83, 2.1, 2.9, 4.45]], positions => Assert.Equal(0.12345,
            Assert.Single(Scene(positions, 70, 50, 0.12345).Estimate(0, new() { Method = method }).Sources).Frequency, 5e-5));

    [Theory]
    [InlineData(Method.Mvdr, 1, "singular")]
    [InlineData(Method.Esprit, 2, "pairs of sensors")]
    public void WhatAMethodCannotDoIsRefused(Method method, int count, string words) => Assert.Contains(
        words,
        Assert.Throws<ArgumentException>(() =>
            Scene([0, 1, 4, 6], 10, 3, 0.2).Estimate(0, new() { Method = method, SourceCount = count })).Message,
        StringComparison.Ordinal);
}
