using Calibration.Records;
using Calibration.Services.Tests.Fixtures;

namespace Calibration.Services.Tests.RecordFiles;

public sealed class RecordFileCommandTests
{
    [Fact]
    public async Task A_record_comes_back_from_a_workbook_and_from_csv()
    {
        using var folder = new TestFolder();
        string[] files =
        [
            Checkout.Case("jjg59-6mpa-first"),
            folder.PathOf("记录.XLSX"),
            folder.PathOf("record.csv"),
            folder.PathOf("record.json"),
        ];

        foreach (var (from, to) in files.Zip(files.Skip(1)))
        {
            (await Calib.RunAsync("convert", from, to)).Succeeded();
        }

        Assert.Equal(RecordFile.Read(files[0]), RecordFile.Read(files[^1]));
    }

    [Fact]
    public async Task A_template_has_the_planned_points_and_is_not_replaced()
    {
        using var folder = new TestFolder();
        var form = folder.PathOf("form.csv");

        (
            await Calib.RunAsync(
                "template",
                "jjg882",
                form,
                "--range",
                "0~2MPa",
                "--class",
                "0.5",
                "--kind",
                "first",
                "--lang",
                "en"
            )
        ).Succeeded();
        var again = await Calib.RunAsync("template", "jjg882", form);

        Assert.Equal(2, again.ExitCode);
        Assert.Contains("exists already", again.Error);
        Assert.Contains(
            "\r\n1,0,,,,,,\r\n1,0.5,,,,,,\r\n1,1,,,,,,\r\n1,1.5,,,,,,\r\n1,2,,,,,,\r\n",
            await File.ReadAllTextAsync(form)
        );
    }

    [Fact]
    public async Task Evaluating_a_sheet_names_the_cell_of_a_bad_mass()
    {
        using var folder = new TestFolder();
        var sheet = folder.PathOf("record.csv");
        await File.WriteAllBytesAsync(
            sheet,
            RecordFile.Write(RecordFile.Read(Checkout.Case("jjg59-zero-mass")), RecordFormat.Csv)
        );

        var result = await Calib.RunAsync("evaluate", sheet);

        Assert.Equal(2, result.ExitCode);
        Assert.Matches(@"massKg: cell [A-Z]\d+: ", result.Error);
    }
}
