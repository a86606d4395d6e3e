using System.Text;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static Calibration.Records.Tests.Sheets;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

public sealed class DefinedFormTests
{
    private const string Dial = "JJG 52-2013";

    private static Record OwnRecord
    {
        get
        {
            var text =
                DefinitionTemplates.Text(Dial)!.Replace(Dial, "LAB-7", StringComparison.Ordinal)
                + "\n#  spaces count  \n";
            var record = Procedures.Of(new() { Procedure = Dial }).Example;
            (record.Procedure, record.Definition) = ("LAB-7", DefinitionFile.Pin(text));
            return record;
        }
    }

    [Fact]
    public void An_inspection_is_a_box_under_its_own_name()
    {
        var procedure = Procedures.Of(new() { Procedure = Dial });
        var csv = Csv(procedure.Example);

        Assert.Contains(procedure.ItemName("pointer").Chinese, csv);
        Assert.DoesNotContain("pointer", csv);
        var read = Read(With(csv, ("indicator.checks[0].ok", "不合格")));
        Assert.Equal(Verdict.Fail, Evaluator.Evaluate(read).Verdict);
    }

    [Theory]
    [InlineData(RecordFormat.Xlsx)]
    [InlineData(RecordFormat.Csv)]
    public void A_form_carries_its_definition_to_the_letter(RecordFormat format)
    {
        var read = RecordFile.Read(RecordFile.Write(OwnRecord, format), $"record.{format}");

        Assert.Equal(OwnRecord.Definition, read.Definition);
        Assert.Equal(Evaluator.Evaluate(OwnRecord), Evaluator.Evaluate(read));
    }

    [Fact]
    public void A_form_that_has_lost_its_definition_is_read_by_one_that_is_given()
    {
        var csv = Csv(OwnRecord);
        var bare = csv[..csv.IndexOf("definition=", StringComparison.Ordinal)];

        Assert.Contains("--definition", Assert.Single(Faults(bare)).Cause.English);
        Assert.Equal(
            Read(csv),
            RecordFile.Open(Encoding.UTF8.GetBytes(bare), "record.csv", OwnRecord.Definition).Record
        );
        Assert.Equal("definition", Assert.Single(Faults(csv.Replace("definition=", "definition=!"))).Field);
    }

    [Fact]
    public void Certified_points_and_a_decision_rule_survive_a_workbook()
    {
        var record = Procedures.Of(new() { Procedure = "DKD-R 6-1" }).Example;
        (record.Definition, record.DecisionRule) = (null, Record.Types.DecisionRule.GuardBand);
        record.Standard.CertifiedPoints.Clear();
        record.Standard.CertifiedPoints.AddRange([
            new()
            {
                Indication = 0,
                Correction = 0,
                ExpandedUncertainty = 0.001,
                CoverageFactor = 2,
            },
            new()
            {
                Indication = 60,
                Correction = -0.002,
                ExpandedUncertainty = 0.004,
                CoverageFactor = 2,
            },
        ]);

        var read = RecordFile.Read(RecordFile.Write(record, RecordFormat.Xlsx), "record.xlsx");

        Assert.Equal(record.ToString(), read.ToString());
    }
}
