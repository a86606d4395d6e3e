using System.Text;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Records;
using static Calibration.Services.Tests.LabProcedures.DialGauges;

namespace Calibration.Services.Tests.LabProcedures;

public sealed class ProcedureCommandTests(Systems systems)
{
    [Fact]
    public async Task A_revision_is_exported_corrected_previewed_compared_and_approved_on_the_command_line()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await StaffedLab.AdoptAsync(lab.Accounts, Template);
        using var folder = new TestFolder();
        var (file, record, pdf) = (PathOf("压力表.yaml"), PathOf("record.xlsx"), PathOf("preview.pdf"));

        (await RunAsync(lab.Reader, "export", Id, file)).Succeeded();
        Assert.Equal(Template, await File.ReadAllTextAsync(file));

        await File.WriteAllTextAsync(file, TwoMistakes);
        var refused = await RunAsync(lab.Verifier, "draft", file, "--lang", "zh");
        Assert.Equal(2, refused.ExitCode);
        Assert.Matches(
            $"第 {LineOf(TwoMistakes, "hysterisis")} 行.*\n第 {LineOf(TwoMistakes, "saok")} 行",
            refused.Error
        );

        // As Notepad saves "Unicode".
        var revised = Revised.ReplaceLineEndings("\r\n");
        await File.WriteAllTextAsync(file, revised, Encoding.Unicode);
        await File.WriteAllBytesAsync(record, RecordFile.Write(Gauge(lab.Today(), "G-1"), RecordFormat.Xlsx));
        (await RunAsync(lab.Verifier, "preview", file, record, pdf)).Succeeded();
        Assert.Equal("%PDF"u8, File.ReadAllBytes(pdf).AsSpan(0, 4));

        var hash = DefinitionFile.Sha256(revised);
        Assert.Contains(
            hash,
            (await RunAsync(lab.Verifier, "draft", file, "--note", "缩短周期")).Succeeded(),
            StringComparison.Ordinal
        );
        var changes = (await RunAsync(lab.Approver, "diff", Id)).Succeeded().Split('\n');
        Assert.Equal([OldLine, NewLine], changes.Where(line => line is ['-' or '+', ..]).Select(line => line[8..]));

        var approved = (await RunAsync(lab.Approver, "approve", Id, "--hash", hash[..12])).Succeeded();
        Assert.Contains("Revision 2 is in force", approved, StringComparison.Ordinal);

        string PathOf(string name) => Path.Combine(folder.Root, name);

        Task<CalibResult> RunAsync(StaffAccount account, params string[] arguments) =>
            Calib.RunAsync(
                new(lab.System.ClientEnvironment(account.Client.Token!)) { ["CALIB_PASSWORD"] = account.Password },
                ["procedure", .. arguments]
            );
    }
}
