using Calibration.Contracts.Evaluating;
using static Calibration.Records.Tests.Sheets;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

public sealed class BoundTests
{
    [Theory]
    [InlineData(">500", 500)]
    [InlineData("≥500", 500)]
    [InlineData("＞ 500 MΩ", 500)]
    [InlineData(">=2GΩ", 2000)]
    [InlineData("大于100", 100)]
    [InlineData("∞", 20)]
    public void An_insulation_beyond_the_scale_is_kept_as_the_least_that_it_can_be(string typed, double above)
    {
        var record = Case(Sheets.Transmitter);
        record.Transmitter.InsulationMohm.Clear();
        record.Transmitter.InsulationMohm.AddRange([1, 350]);

        var read = Read(With(Csv(record), ("transmitter.insulationMohm[0]", typed))).Transmitter;

        Assert.Equal([350], read.InsulationMohm);
        Assert.Equal([above], read.InsulationAboveMohm);
    }

    [Fact]
    public void Json_takes_bounds_in_the_ordinary_list_and_a_form_shows_them_again()
    {
        var record = StrictJson.Parse<Record>(
            """{"procedure": "JJG 882-2019", "transmitter": {"insulationMohm": [">500", 350, "∞", "≥100"]}}"""
        );

        Assert.Equal([350], record.Transmitter.InsulationMohm);
        Assert.Equal([500, 20, 100], record.Transmitter.InsulationAboveMohm);
        Assert.Equal(
            [">500", ">20", ">100"],
            Grid(Csv(record)).SelectMany(row => row).Where(cell => cell.StartsWith('>'))
        );
        Assert.Equal(record, RecordFile.Read(RecordFile.Write(record, RecordFormat.Xlsx), "record.xlsx"));
    }

    [Theory]
    [InlineData("""{"transmitter": {"leak": {"drops": [">5"]}}}""")]
    [InlineData("""{"transmitter": {"insulationMohm": ["<5"]}}""")]
    [InlineData("""{"transmitter": {"insulationMohm": [">high"]}}""")]
    public void Nothing_else_is_a_bound(string json) =>
        Assert.Single(Assert.Throws<RecordException>(() => StrictJson.Parse<Record>(json)).Faults);
}
