using System.Text;
using Calibration.Contracts.Evaluating;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests;

public sealed class JsonTests
{
    [Fact]
    public void Every_fault_is_reported_by_its_path()
    {
        const string Json =
            """{"kind":"LAST","date":"a","date":"b","redOil":{"readings":[{},{"indicaton":1,"pressure":"NaN","cycle":1.5}]},"transmitter":{}}""";

        var faults = Assert.Throws<RecordException>(() => StrictJson.Parse<Record>(Json)).Faults;

        Assert.Equal(
            [
                "kind",
                "date",
                "redOil.readings[1].indicaton",
                "redOil.readings[1].pressure",
                "redOil.readings[1].cycle",
                "transmitter",
            ],
            faults.Select(fault => fault.Field)
        );
        Assert.Contains("did you mean indication", faults[2].Cause.English);
    }

    [Fact]
    public void Bad_syntax_is_reported_by_its_line() =>
        Assert.Contains(
            "line 2",
            Assert.Throws<RecordException>(() => StrictJson.Parse<Record>("{\n\"date\" 1}")).Message
        );

    [Fact]
    public void Null_is_absent_and_zero_is_present()
    {
        var range = StrictJson.Parse<Record>("""{"instrument":{"range":{"lower":0,"upper":null}}}""").Instrument.Range;

        Assert.Equal((true, false), (range.HasLower, range.HasUpper));
    }

    [Theory]
    [InlineData(54936)]
    [InlineData(1200)]
    public void Json_may_be_saved_in_another_encoding(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        Assert.Equal(
            Sheets.Case(Sheets.Gauge),
            RecordFile.Read(encoding.GetBytes(File.ReadAllText(Checkout.Case(Sheets.Gauge))), "record.json")
        );
    }
}
