using System.Globalization;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Cli.Tests;

/// <summary>Sensors off a line, at one frequency.</summary>
public sealed class GeometryTests : ToolTest
{
    /// <summary>
    /// Six sensors on a circle of 0.04 m, and a source at azimuth 110° and elevation 35° with a wavelength of 0.1 m.
    /// </summary>
    private string Recording => Save(Matrix<Complex>.Build.Dense(6, 1, (m, _) => Complex.FromPolarCoordinates(
        1, 2 * Math.PI * 0.4 * double.CosPi(35 / 180.0) * double.CosPi((110 - (60 * m)) / 180.0)))
        * Matrix<Complex>.Build.Random(1, 40, seed: 1) + 0.01 * Matrix<Complex>.Build.Random(6, 40, seed: 2));

    [Fact]
    public void ACircleGivesAzimuthElevationAndApparentSpeed()
    {
        const string Options = "--circle 0.04 --frequency 3400 --speed 340";
        var answer = Estimate(Recording, Options, "--plot", Folder["map.svg"]);

        Answers.Close([110], answer.Each("sources", "azimuth"), 0.2);
        Answers.Close([35], answer.Each("sources", "elevation"), 0.2);
        Answers.Close([340 / double.CosPi(35 / 180.0)], answer.Each("sources", "apparentSpeed"), 1);
        Assert.All(
            ["azimuth", "elevation", "apparentSpeed"],
            name => Assert.InRange(answer.Each("sources", name + "StandardError")[0], 1e-3, 1));
        Assert.Equal(110, answer.Optimum().Each("atoms", "azimuth")[0], 0.5);
        File.ReadAllText(Folder["map.svg"]).Mentions("Elevation", "<image");
        Run("estimate", Recording, Options).Succeeded().Out.Mentions("azimuth", "apparent speed", "anticlockwise");
    }

    [Theory]
    [InlineData("", "{0},{1}")]
    [InlineData("x,y,z\n", "{0},{1},1.5")]
    [InlineData("id,north (m),east (m)\n", "{2},{1},{0}")]
    public void AGeometryFileIsReadWithOrWithoutNames(string header, string row)
    {
        string Row(int m) => string.Format(
            CultureInfo.InvariantCulture, row, 0.04 * double.CosPi(m / 3.0), 0.04 * double.SinPi(m / 3.0), m);
        File.WriteAllText(Folder["places.csv"], header + string.Join('\n', Enumerable.Range(0, 6).Select(Row)));
        var answer = Estimate(
            Recording, "--wavelength 0.1 --channels 6,1-4 --elevation 35 --sector 90,180 --geometry", Folder["places.csv"]);

        Answers.Close([110], answer.Each("sources", "azimuth"), 0.2);
    }

    [Theory]
    [InlineData("0,0\n1,0\n0,1\n1,1", "4 rows", "6 sensors")]
    [InlineData("0,0\n1,0\n0,1\n1,1\n2,2\n1,0", "sensor 2", "repeated")]
    [InlineData("0\n1\n2\n3\n4\n5", "1 column", "x, y")]
    [InlineData("lat,lon\n0,0\n1,0\n0,1\n1,1\n2,2\n1,3", "angles", "distances")]
    public void ABadGeometryIsRefused(string text, string first, string second)
    {
        File.WriteAllText(Folder["places.csv"], text);
        Run("estimate", Recording, "--geometry", Folder["places.csv"]).Refused(first, second);
    }

    [Fact]
    public void WhatIsSimulatedOnACircleIsFoundThere()
    {
        const string Circle = "--circle 0.05 --wavelength 0.1";
        var answer = Estimate(Simulate(Circle + " --sensors 7 --azimuths 300,70 --elevations 20,50 --powers 90,30"), Circle);

        Answers.Close([300, 70], answer.Each("sources", "azimuth"), 0.5);
        Answers.Close([20, 50], answer.Each("sources", "elevation"), 0.5);
        ToolRun.Of("simulate", "--circle", "1", "--angles", "20").Refused("--azimuths");
        ToolRun.Of("simulate", "--azimuths", "20").Refused("--circle");
    }

    [Fact]
    public void AGridInMetresTakesTheSemidefiniteProgram()
    {
        File.WriteAllLines(Folder["grid.csv"], Enumerable.Range(0, 9).Select(m => $"0.0{m % 3 * 4},0.0{m / 3 * 3}"));
        ToolRun.Of("simulate", "--wavelength", "0.085", "--azimuths", "70", "--elevations", "40", "--geometry",
            Folder["grid.csv"], "--output", Folder["y.csv"]).Succeeded();
        var answer = Estimate(Folder["y.csv"], "--wavelength 0.085 --method gridless --geometry", Folder["grid.csv"]);

        Answers.Close([70], answer.Each("sources", "azimuth"), 2);
        Assert.Equal(answer.Optimum().Number("objective"), answer.Optimum().Number("relaxation"), 1e-6);
    }

    [Fact]
    public void CollinearSensorsGiveAnglesAndAWarning()
    {
        File.WriteAllLines(Folder["line.csv"], Enumerable.Range(0, 8).Select(m => $"{m},0"));
        var answer = Estimate(Example, "--geometry", Folder["line.csv"]);

        answer.HasAngles(Estimate(Example).Angles(), 1e-6);
        answer.Warnings().Mentions("collinear");
        Run("estimate", Example, "--circle 1 --spacing 1").Refused("--spacing", "--circle");
    }
}
