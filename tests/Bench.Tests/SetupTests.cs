using System.Text;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Contracts.Evaluating;

namespace Calibration.Bench.Tests;

public sealed class SetupTests
{
    [Theory]
    [InlineData("""{"controller":{"driver":"pace"}}""", "controller")]
    [InlineData("""{"controller":{"driver":"pace","host":""}}""", "controller")]
    [InlineData("""{"controller":{"driver":"pace","host":"a.invalid","serialPort":"COM1"}}""", "controller")]
    [InlineData("""{"controller":{"driver":"keysight","serialPort":"COM1"}}""", "controller.driver")]
    [InlineData("""{"controller":{"driver":null}}""", "controller.driver")]
    [InlineData("""{"controler":{}}""", "controler")]
    [InlineData("""{"balance":{"driver":"sbi","host":"a.invalid"}}""", "balance.port")]
    [InlineData(
        """{"room":{"driver":"comet","serialPort":"COM1","format":"9N1","address":256}}""",
        "room.format room.address"
    )]
    [InlineData(
        """{"criteria":{"tolerancePercent":0,"stableSeconds":1e25}}""",
        "criteria.tolerancePercent criteria.stableSeconds criteria.patienceSeconds"
    )]
    public void A_bad_set_up_names_each_field(string json, string fields) =>
        Assert.Equal(
            fields,
            string.Join(
                ' ',
                Assert
                    .Throws<RecordException>(() => BenchFile.Parse(Encoding.UTF8.GetBytes(json)))
                    .Faults.Select(fault => fault.Field)
            )
        );

    [Theory]
    [InlineData("transmitter")]
    [InlineData("red-oil")]
    [InlineData("cross-float")]
    public void A_sample_set_up_is_sound_and_names_no_real_host(string name)
    {
        var file = BenchFile.Read(Checkout.PathOf("examples", "bench", name + ".setup.json"));

        Assert.All([file.Controller, file.Standard, file.Meter, file.Hart, file.Balance, file.Room], connection =>
            Assert.EndsWith(".invalid", connection?.Host ?? ".invalid", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_check_reads_each_instrument_past_one_that_fails_and_sets_no_pressure()
    {
        using var bench = new SimulatedBench(Trial.Example("transmitter"));
        bench.Meter.Mute = true;
        using var rig = new Rig(bench.File, bench.Clock);

        var instruments = BenchCheck.Run(rig).ToList();

        Assert.Equal(
            "controller:Pa meter:Link transmitter:Pa,mA,%,°C balance:kg room:°C,%RH",
            string.Join(
                ' ',
                instruments.Select(one =>
                    $"{one.Role}:{one.Fault?.Fault}{string.Join(',', one.Readings.Select(reading => reading.Unit))}"
                )
            )
        );
        Assert.Empty(bench.Line.SetPoints);
    }
}
