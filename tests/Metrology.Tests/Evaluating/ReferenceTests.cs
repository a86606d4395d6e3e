using System.Globalization;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Regression, rounding, air, gravity and dates, against published figures.</summary>
public class ReferenceTests
{
    [Fact]
    public void The_regression_gives_the_certified_values_of_NIST_Norris()
    {
        (double Y, double X)[] norris =
        [
            (0.1, 0.2),
            (338.8, 337.4),
            (118.1, 118.2),
            (888.0, 884.6),
            (9.2, 10.1),
            (228.1, 226.5),
            (668.5, 666.3),
            (998.5, 996.3),
            (449.1, 448.6),
            (778.9, 777.0),
            (559.2, 558.2),
            (0.3, 0.4),
            (0.1, 0.6),
            (778.1, 775.5),
            (668.8, 666.9),
            (339.3, 338.0),
            (448.9, 447.5),
            (10.8, 11.6),
            (557.7, 556.0),
            (228.3, 228.1),
            (998.0, 995.8),
            (888.8, 887.6),
            (119.6, 120.2),
            (0.3, 0.3),
            (0.6, 0.3),
            (557.6, 556.8),
            (339.3, 339.1),
            (888.0, 887.2),
            (998.5, 999.0),
            (778.9, 779.0),
            (10.2, 11.1),
            (117.6, 118.3),
            (228.9, 229.2),
            (668.4, 669.1),
            (449.2, 448.9),
            (0.2, 0.5),
        ];
        var line = StraightLine.Fit([.. norris.Select(point => point.X)], [.. norris.Select(point => point.Y)]);

        Cases.AssertClose(-0.262323073774029, line.Intercept.Value, 1e-11);
        Cases.AssertClose(0.232818234301152, line.Intercept.StandardUncertainty, 1e-11);
        Cases.AssertClose(1.00211681802045, line.Slope.Value, 1e-13);
        Cases.AssertClose(0.429796848199937e-3, line.Slope.StandardUncertainty, 1e-11);
        Cases.AssertClose(0.884796396144373, line.ResidualStandardDeviation, 1e-11);
    }

    [Theory]
    [InlineData(12.1498, 1, "12")]
    [InlineData(12.1498, 0.1, "12.1")]
    [InlineData(1268, 100, "1300")]
    [InlineData(10.5002, 1, "11")]
    [InlineData(1.050, 0.1, "1.0")]
    [InlineData(0.35, 0.1, "0.4")]
    [InlineData(2500, 1000, "2000")]
    [InlineData(3500, 1000, "4000")]
    [InlineData(-0.0365, 0.001, "-0.036")]
    [InlineData(8.53459, 0.01, "8.53")]
    [InlineData(60.28, 0.5, "60.5")]
    public void Rounding_gives_the_examples_of_GB_T_8170(double value, double interval, string expected) =>
        Assert.Equal(expected, Text(Rounding.ToInterval(Rounding.ToDecimal(value), Rounding.ToDecimal(interval))));

    [Theory]
    [InlineData(10.0234, 0.0996, "10.02", "0.10")]
    [InlineData(1.23456, 0.0121, "1.235", "0.013")]
    [InlineData(1.2345, 0.012, "1.234", "0.012")]
    [InlineData(123456, 1201, "123500", "1300")]
    public void An_uncertainty_is_rounded_up_and_its_result_to_the_same_place(
        double result,
        double uncertainty,
        string printed,
        string printedUncertainty
    )
    {
        var rounded = Rounding.WithUncertainty(Rounding.ToDecimal(result), Rounding.ToDecimal(uncertainty));
        Assert.Equal((printed, printedUncertainty), (Text(rounded.Result), Text(rounded.ExpandedUncertainty)));
    }

    [Fact]
    public void CIPM_2007_gives_the_published_density_of_room_air() =>
        Assert.Equal(1.199314, (double)AirDensity.Cipm2007(1013.25m, 20, 50), 5e-7);

    /// <summary>The factors (1 + 1.2/2700)/g that JJG 159 annex C prints for aluminium.</summary>
    [Theory]
    [InlineData("北京", 0.102070)]
    [InlineData("拉 萨", 0.102296)]
    [InlineData("昆明市", 0.102257)]
    [InlineData("柳州", 0.102206)]
    [InlineData("惠阳", 0.102209)]
    public void A_city_has_the_gravity_that_its_printed_factor_implies(string city, double factor) =>
        Assert.Equal(factor, (1 + 1.2 / 2700) / (double)LocalGravity.OfCity(city)!.Value, 1e-6);

    [Theory]
    [InlineData(45, 0, 9.80665)]
    [InlineData(0, 0, 9.78066238)]
    [InlineData(45, 3185.5, 9.79685315)]
    public void Gravity_follows_latitude_and_altitude(double latitude, double altitude, double expected) =>
        Assert.Equal(expected, (double)LocalGravity.At((decimal)latitude, (decimal)altitude), 1e-8);

    [Theory]
    [InlineData("2026-03-12", 12, "2027-03-11")]
    [InlineData("2028-02-29", 12, "2029-02-28")]
    [InlineData("2027-03-01", 12, "2028-02-29")]
    [InlineData("2026-08-31", 6, "2027-02-28")]
    [InlineData("2026-01-01", 24, "2027-12-31")]
    public void Validity_ends_the_day_before_the_anniversary(string date, int months, string lastDay) =>
        Assert.Equal(
            DateOnly.Parse(lastDay, CultureInfo.InvariantCulture),
            Validity.LastDay(DateOnly.Parse(date, CultureInfo.InvariantCulture), months)
        );

    private static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);
}
