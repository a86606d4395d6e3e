using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using static Calibration.Records.Tests.Sheets;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

/// <summary>A form shows what the work needs, and marks what it requires.</summary>
public sealed class NeedTests
{
    public static TheoryData<string> ProcedureIds => [.. LibreOfficeFiles.ProcedureIds];

    [Theory]
    [MemberData(nameof(ProcedureIds))]
    public void The_boxes_in_plain_sight_are_enough_for_the_examples_verdict(string id)
    {
        var example = LibreOfficeFiles.Example(id);
        var inSight = Procedures
            .Of(example)
            .Form(example)
            .AllSections.Where(section => section.Need >= FormNeed.Optional)
            .SelectMany(section => section.Boxes.Where(box => box.Need >= FormNeed.Occasional))
            .SelectMany(box => new[] { box.Path, box.Bound?.Path ?? box.Path })
            .Select(path => path.WithoutElements())
            .ToHashSet();
        var entered = new Record();
        foreach (
            var (path, value) in example
                .Leaves()
                .Where(leaf => leaf.Path.Field.IsKey() || inSight.Contains(leaf.Path.WithoutElements()))
        )
        {
            path.Set(entered, value);
        }

        Assert.Equal(Evaluator.Evaluate(example).Verdict, Evaluator.Evaluate(entered).Verdict);
    }

    [Theory]
    [MemberData(nameof(ProcedureIds))]
    public void No_two_boxes_of_a_section_have_one_label(string id) =>
        Assert.All(Procedures.Of(new() { Procedure = id }).Form(new() { Procedure = id }).AllSections, section =>
        {
            Assert.Distinct(section.Boxes.Select(box => box.Label.Chinese));
            Assert.Distinct(section.Boxes.Select(box => box.Label.English));
        });

    [Theory]
    [InlineData(Record.Types.Kind.First, "外观 *|密封性试验压力 (MPa) *|绝缘强度 *|绝缘电阻 1 (MΩ) *", "静压")]
    [InlineData(Record.Types.Kind.Subsequent, "外观 *|绝缘电阻 1 (MΩ) *", "静压|密封性|绝缘强度")]
    [InlineData(Record.Types.Kind.InService, "外观 *", "静压|密封性|绝缘|调整前")]
    public void A_gauge_transmitters_form_follows_the_kind_of_work(Record.Types.Kind kind, string marked, string absent)
    {
        var heading = new Record
        {
            Procedure = "JJG 882-2019",
            Kind = kind,
            Instrument = new()
            {
                AccuracyClass = 0.5,
                Range = new()
                {
                    Lower = 0,
                    Upper = 1.6,
                    Unit = "MPa",
                },
            },
            Transmitter = new() { Type = Contracts.V1.Transmitter.Types.Type.Gauge },
        };

        var csv = Text(RecordFile.Template(Planner.Plan(heading).Skeleton, RecordFormat.Csv));

        Assert.All(marked.Split('|'), label => Assert.Contains(label, csv));
        Assert.All(absent.Split('|'), label => Assert.DoesNotContain(label, csv));
    }
}
