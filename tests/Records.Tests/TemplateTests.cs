using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using static Calibration.Records.Tests.Sheets;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests;

public sealed class TemplateTests
{
    [Theory]
    [InlineData("JJG 59-2022")]
    [InlineData("JJG 159-2008")]
    [InlineData("JJG 882-2019")]
    [InlineData("transmitter-calibration")]
    [InlineData("red-oil")]
    [InlineData("full-pressure")]
    public void A_blank_form_holds_only_its_procedure(string procedure)
    {
        foreach (
            var (format, language) in new[]
            {
                (RecordFormat.Xlsx, Language.Chinese),
                (RecordFormat.Csv, Language.English),
            }
        )
        {
            var record = RecordFile.Read(
                RecordFile.Template(new() { Procedure = procedure }, format, language),
                $"form.{format}"
            );

            Assert.Equal(
                0,
                (
                    (Google.Protobuf.IMessage)Record.Descriptor.Fields[(int)record.BodyCase].Accessor.GetValue(record)
                ).CalculateSize()
            );
            record.ClearBody();
            Assert.Equal(new Record { Procedure = procedure }, record);
        }
    }

    [Fact]
    public void Planned_points_are_on_the_form_and_only_those_that_are_filled_in_are_readings()
    {
        var heading = new Record
        {
            Procedure = "JJG 882-2019",
            Kind = Record.Types.Kind.First,
            Instrument = new()
            {
                AccuracyClass = 0.5,
                Range = new()
                {
                    Lower = 0,
                    Upper = 2,
                    Unit = "MPa",
                },
            },
        };
        var csv = Text(RecordFile.Template(Planner.Plan(heading).Skeleton, RecordFormat.Csv));

        var filled = Read(
            csv.Replace("\r\n1,0.5,,,,", "\r\n1,0.5,,8.001,,").Replace("\r\n1,2,,,,", "\r\n1,2,,,,19.998")
        );

        Assert.Empty(Read(csv).Transmitter.Spans[0].Readings);
        Assert.Equal(
            new Contracts.V1.Transmitter.Types.Reading[]
            {
                new()
                {
                    Cycle = 1,
                    Stroke = Stroke.Up,
                    Pressure = 0.5,
                    Output = 8.001,
                },
                new()
                {
                    Cycle = 1,
                    Stroke = Stroke.Down,
                    Pressure = 2,
                    Output = 19.998,
                },
            },
            filled.Transmitter.Spans[0].Readings
        );
    }

    [Fact]
    public void The_evaluator_names_the_cell_of_a_mass_that_was_left_out()
    {
        const string Mass = "pistonGauge.crossFloat.points[3].test.massKg";
        var opened = RecordFile.Open(Encoding.UTF8.GetBytes(With(Csv(Case(Gauge)), (Mass, ""))), "record.csv");

        var fault = Assert.Single(Assert.Throws<RecordException>(() => opened.Use(Evaluator.Evaluate)).Faults);

        Assert.StartsWith($"{Mass}: cell {opened.Cells[Mass]}: ", fault.ToString());
    }

    [Fact]
    public void A_long_number_is_shown_with_all_its_digits()
    {
        var record = Case(Gauge);
        record.PistonGauge.Weights[0].MassKg = 102.237265123;

        Workbook(record, cell =>
            Assert.Equal("102.237265123", cell("pistonGauge.weights[0].massKg").GetFormattedString())
        );
    }
}
