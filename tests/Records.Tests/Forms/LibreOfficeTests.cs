using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using ClosedXML.Excel;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

/// <summary>Each procedure's workbooks, and an exported list, opened in LibreOffice and saved in four formats: one run for each.</summary>
public sealed class LibreOfficeFiles : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public LibreOfficeFiles()
    {
        foreach (var id in ProcedureIds)
        {
            Add($"{id} filled", RecordFile.Write(Example(id), RecordFormat.Xlsx));
            Add($"{id} planned", RecordFile.Template(Planned(id), RecordFormat.Xlsx, Language.English));
        }

        Add("typed", Typed());
        Text[] headings = [.. Enumerable.Range(1, 16).Select(number => new Text($"Heading {number}", $"第{number}列"))];
        object?[] row = [.. headings.Select(_ => "示例仪表有限公司")];
        Add("list", TableExport.Write(new("List", "台账"), headings, [row], RecordFormat.Xlsx, Language.Chinese));
        foreach (var format in new[] { "xlsx", "xls", "csv:Text - txt - csv (StarCalc):44,34,76", "pdf" })
        {
            string[] options =
            [
                $"-env:UserInstallation={new Uri(PathOf("profile"))}",
                "--headless",
                "--convert-to",
                format,
            ];
            Run("soffice", [.. options, "--outdir", PathOf("saved"), .. Directory.GetFiles(folder.FullName, "*.xlsx")]);
        }
    }

    public static IEnumerable<string> ProcedureIds =>
        [.. Procedures.All.Select(it => it.Id), .. DefinitionTemplates.Ids];

    public static Record Example(string id) => Procedures.Of(new() { Procedure = id }).Example;

    public static Record Planned(string id) =>
        Planner
            .Plan(
                new()
                {
                    Procedure = id,
                    Kind = Example(id).Kind,
                    Instrument = Example(id).Instrument,
                }
            )
            .Skeleton;

    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    public string PathOf(params string[] parts) => Path.Combine([folder.FullName, .. parts]);

    public void Dispose() => folder.Delete(recursive: true);

    /// <summary>A transmitter's form, with two readings typed in at its second point as a person would.</summary>
    private static byte[] Typed()
    {
        var range = new MeasuringRange
        {
            Lower = 0,
            Upper = 1.6,
            Unit = "MPa",
        };
        var heading = new Record
        {
            Procedure = "JJG 882-2019",
            Kind = Record.Types.Kind.Subsequent,
            Instrument = new() { AccuracyClass = 0.5, Range = range },
        };
        using var workbook = new XLWorkbook(
            new MemoryStream(RecordFile.Template(Planner.Plan(heading).Skeleton, RecordFormat.Xlsx))
        );
        var pressure = workbook.Worksheet(1).CellsUsed(cell => !cell.HasFormula && cell.Value.Equals(0.4)).Single();
        (pressure.CellRight(2).Value, pressure.CellRight(4).Value) = ("8.010", "8.100");
        return Sheets.Saved(workbook);
    }

    private void Add(string name, byte[] content) => File.WriteAllBytes(PathOf(name + ".xlsx"), content);
}

public sealed partial class LibreOfficeTests(LibreOfficeFiles files) : IClassFixture<LibreOfficeFiles>
{
    public static TheoryData<string> Forms =>
        [.. LibreOfficeFiles.ProcedureIds.SelectMany(id => new[] { $"{id} filled", $"{id} planned" })];

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_form_that_was_saved_again_gives_the_same_record(string name)
    {
        var expected = RecordFile.Read(files.PathOf(name + ".xlsx")).ToString();

        Assert.All(["xlsx", "xls", "csv"], format =>
            Assert.Equal(expected, RecordFile.Read(files.PathOf("saved", $"{name}.{format}")).ToString())
        );
    }

    [Theory]
    [MemberData(nameof(Forms))]
    [InlineData("list")]
    public void It_prints_on_A4_at_nine_points_or_more_with_every_number_whole(string name)
    {
        var pdf = files.PathOf("saved", name + ".pdf");
        var sizes = FontSize().Matches(LibreOfficeFiles.Run("qpdf", "--qdf", pdf, "-"));

        Assert.Contains("(A4)", LibreOfficeFiles.Run("pdfinfo", pdf));
        Assert.InRange(sizes.Min(size => double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture)), 9, 11);
        Assert.DoesNotContain("##", LibreOfficeFiles.Run("pdftotext", pdf, "-"));
    }

    [Fact]
    public void A_reading_keeps_its_decimals_and_its_error_is_worked_out_beside_it()
    {
        var saved = files.PathOf("saved", "typed.csv");

        // The ideal output, both errors, the hysteresis and the limit.
        Assert.Contains("1,0.4,,8.010,,8.100,8,0.01,0.1,0.09,0.08,", File.ReadAllText(saved));
        Assert.Equal(
            [8.01, 8.1],
            RecordFile.Read(saved).Transmitter.Spans[0].Readings.Select(reading => reading.Output)
        );
    }

    [GeneratedRegex(@"/F\d+ ([0-9.]+) Tf")]
    private static partial Regex FontSize();
}
