using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests;

public sealed class ConversionTests
{
    public static TheoryData<string> Cases =>
        [
            .. Directory
                .GetFiles(Checkout.PathOf("tests", "cases"), "*.json")
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Where(name =>
                    !name.EndsWith(".expected", StringComparison.Ordinal)
                    && !name.StartsWith("pressure-", StringComparison.Ordinal)
                    && name != "jjg59-misspelt-field"
                ),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_case_loses_nothing_in_any_format_or_language(string name)
    {
        var record = JsonParser.Default.Parse<Record>(File.ReadAllText(Checkout.Case(name)));

        Assert.Equal(record, Through(record, RecordFormat.Json, Language.Chinese));
        Assert.Equal(record, Through(record, RecordFormat.Xlsx, Language.Chinese));
        Assert.Equal(record, Through(record, RecordFormat.Csv, Language.English));
    }

    [Theory]
    [InlineData("JJG 59-2022", "piston_gauge")]
    [InlineData("JJG 159-2008", "dual_piston")]
    [InlineData("JJG 882-2019", "transmitter")]
    [InlineData("transmitter-calibration", "transmitter")]
    [InlineData("red-oil", "red_oil")]
    [InlineData("full-pressure", "full_pressure")]
    public void Every_field_of_the_schema_has_a_place_on_the_form(string procedure, string body)
    {
        var record = (Record)Filled(Record.Descriptor, body, new Random(6));
        (record.Procedure, record.Definition) = (procedure, null);

        Assert.Equal(record, Through(record, RecordFormat.Xlsx, Language.English));
        Assert.Equal(record, Through(record, RecordFormat.Csv, Language.Chinese));
    }

    [Theory]
    [InlineData("=HYPERLINK(\"x\")")]
    [InlineData("00123")]
    [InlineData("1.2E+11")]
    [InlineData("'quoted'")]
    [InlineData(" spaces around ")]
    [InlineData("two\nlines,\tand \"more\"; 😀")]
    [InlineData("a\u0001b _x000A_")]
    [InlineData("/")]
    [InlineData("否")]
    [InlineData("未测")]
    [InlineData("#N/A")]
    [InlineData("备注")]
    [InlineData("合计")]
    [InlineData("【标准器信息】")]
    [InlineData("ＳＮ－１")]
    public void Any_text_stays_as_it_is(string text)
    {
        var record = Sheets.Case(Sheets.Gauge);
        record.Remarks =
            record.Customer =
            record.Instrument.Serial =
            record.PistonGauge.Weights[0].Id =
            record.PistonGauge.CrossFloat.Points[1].Superseded =
                text;

        Assert.Equal(record, Through(record, RecordFormat.Xlsx, Language.Chinese));
        Assert.Equal(record, Through(record, RecordFormat.Csv, Language.Chinese));
    }

    [Fact]
    public void A_workbook_has_one_kind_of_line_end() =>
        Assert.Equal(
            "a\nb",
            Through(new() { Procedure = "red-oil", Remarks = "a\r\nb" }, RecordFormat.Xlsx, Language.Chinese).Remarks
        );

    [Fact]
    public void Empty_parts_and_readings_out_of_order_are_kept()
    {
        var record = Sheets.Case(Sheets.Transmitter);
        record.Transmitter.Adjustable = new();
        record.Transmitter.Dielectric = new();
        record.Transmitter.Spans[0].Readings.RemoveAt(2);
        record.Transmitter.Spans[0].Readings[0].ClearOutput();
        record.Transmitter.Spans[0].Readings[1].Output = -0.0;

        Assert.Equal(record, Through(record, RecordFormat.Xlsx, Language.Chinese));
    }

    [Fact]
    public void What_a_sheet_would_change_is_refused_by_its_field()
    {
        var record = Sheets.Case(Sheets.Gauge);
        record.Standard.ValidUntil = "2028/1/2";

        Assert.Equal(
            "standard.validUntil",
            Assert.Single(Assert.Throws<RecordException>(() => RecordFile.Write(record, RecordFormat.Csv)).Faults).Field
        );
    }

    [Theory]
    [InlineData(RecordFormat.Json)]
    [InlineData(RecordFormat.Xlsx)]
    [InlineData(RecordFormat.Csv)]
    public void Without_an_extension_the_content_tells_the_format(RecordFormat format) =>
        Assert.Equal(
            Sheets.Case(Sheets.Gauge),
            RecordFile.Read(RecordFile.Write(Sheets.Case(Sheets.Gauge), format), "upload")
        );

    [Fact]
    public void Saving_replaces_a_file_only_when_asked()
    {
        var folder = Directory.CreateTempSubdirectory();
        var path = Path.Combine(folder.FullName, "record.csv");
        RecordFile.Save(path, [1], replace: false);

        Assert.Contains(
            "exists",
            Assert.Throws<RecordException>(() => RecordFile.Save(path, [2], replace: false)).Message
        );
        Assert.Equal([1], File.ReadAllBytes(path));
        RecordFile.Save(path, [3], replace: true);
        Assert.Equal([3], File.ReadAllBytes(Assert.Single(folder.GetFiles()).FullName));
        folder.Delete(recursive: true);
    }

    private static Record Through(Record record, RecordFormat format, Language language) =>
        RecordFile.Read(RecordFile.Write(record, format, language), $"record.{format}");

    private static IMessage Filled(MessageDescriptor type, string body, Random random)
    {
        var message = type.Parser.ParseFrom([]);
        foreach (
            var field in type
                .Fields.InDeclarationOrder()
                .Where(field => field.RealContainingOneof is null || field.Name == body)
        )
        {
            if (field.IsRepeated)
            {
                ((IList)field.Accessor.GetValue(message)).Add(Value(field));
                ((IList)field.Accessor.GetValue(message)).Add(Value(field));
            }
            else
            {
                field.Accessor.SetValue(message, Value(field));
            }
        }

        return message;

        object Value(FieldDescriptor field) =>
            field.FieldType switch
            {
                FieldType.Message => Filled(field.MessageType, body, random),
                FieldType.Double => random.NextDouble() * Math.Pow(10, random.Next(-9, 9)),
                FieldType.Int32 => random.Next(100),
                FieldType.Bool => true,
                FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, random.Next(1, 3)),
                _ => field.JsonName switch
                {
                    "unit" => "kPa",
                    "date" or "validUntil" or "receivedOn" => "2026-03-12",
                    var name => $"{name} {random.Next()}",
                },
            };
    }
}
