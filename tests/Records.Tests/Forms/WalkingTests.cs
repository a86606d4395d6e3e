using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

public sealed class WalkingTests
{
    private static Record Sample =>
        StrictJson.Parse<Record>(
            """
            {"redOil": {"readings": [
              {"cycle": 1, "stroke": "UP", "pressure": 0, "indication": 9, "superseded": "misread"},
              {"cycle": 1, "stroke": "UP", "pressure": 0, "indication": 0}]}}
            """u8
        );

    [Fact]
    public void A_zero_is_a_leaf_and_an_absent_number_is_none()
    {
        var leaves = Sample.Leaves().ToDictionary(leaf => leaf.Path.ToString(), leaf => leaf.Value);

        Assert.Equal(0.0, leaves["redOil.readings[1].indication"]);
        Assert.DoesNotContain("redOil.readings[1].actualPressure", leaves.Keys);
        Assert.All(leaves, leaf =>
            Assert.Equal(leaf.Value, PathParser.JsonPath(Record.Descriptor, leaf.Key).Get(Sample))
        );
    }

    [Fact]
    public void Keys_find_the_reading_that_stands()
    {
        var path = PathParser.Subject(Record.Descriptor, "redOil.readings[1,UP,0].indication");

        Assert.Equal(0.0, path.Get(Sample));
        Assert.Equal("redOil.readings[1,UP,0].indication", path.ToString());
    }

    [Fact]
    public void Setting_a_value_makes_its_element_and_clearing_one_makes_nothing()
    {
        var path = PathParser.Subject(Record.Descriptor, "redOil.readings[2,DOWN,50].indication");
        var record = new Record();

        path.Set(record, null);
        Assert.Null(record.RedOil);

        path.Set(record, 51.0);
        var reading = Assert.Single(record.RedOil!.Readings);
        Assert.Equal((2, Stroke.Down, 50, 51), (reading.Cycle, reading.Stroke, reading.Pressure, reading.Indication));
    }

    [Fact]
    public void A_zero_differs_from_an_absent_number()
    {
        var lacking = Sample;
        lacking.RedOil.Readings[1].ClearIndication();

        Assert.False(Sample.IsSameAs(lacking));
        Assert.Equal("redOil.readings[1].indication", Sample.FirstDifference(lacking));
        Assert.Null(lacking.FirstDifference(Sample));
    }

    [Fact]
    public void A_property_gives_its_path() =>
        Assert.Equal(
            "environment.changeCPer10Min",
            FieldPath.Of((Record it) => it.Environment.ChangeCPer10Min).ToString()
        );
}
