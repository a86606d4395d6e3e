using System.IO.Compression;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Portal;

public sealed class AuditorTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task An_auditor_finds_a_remeasurement_sees_the_record_before_it_checks_the_lab_and_takes_the_evidence()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = LabWork.Unique("jjg882-annex-d");
        var (span, right) = (record.Transmitter.Spans[0], record.Transmitter.Spans[0].Readings[1].Clone());
        span.Readings[1].Output = 7.777;
        var id = await lab.OpenAsync(record);
        await lab.RecordAsync(
            id,
            new()
            {
                Transmitter = new()
                {
                    Spans =
                    {
                        new Transmitter.Types.Span
                        {
                            Lower = span.Lower,
                            Upper = span.Upper,
                            Readings = { right },
                        },
                    },
                },
            },
            "A loose lead"
        );
        await lab.IssueAsync(id);
        await lab.InStateAsync(id, Verification.Types.State.Issued);
        await using var tab = await chromium.SignInAsync(lab, lab.Auditor, "/audit");

        await tab.ClickAsync(record.Instrument.Name);
        await tab.ClickAsync("Next correction (1 in all)");
        await tab.SeeAsync("A loose lead", ".steps [aria-current]");
        await tab.ShootAsync("timeline-corrected");
        await (await tab.FieldAsync("Moment")).PressAsync("ArrowLeft");
        await tab.UntilAsync(
            "the record before its correction",
            "() => (text => text.includes('7.777') && !text.includes('A loose lead'))(document.querySelector('.moment').innerText)"
        );

        await tab.ClickAsync("Check and recompute");
        await tab.SeeAsync("Every result is what the readings give today");
        using var bundle = new ZipArchive(new MemoryStream((await tab.DownloadAsync("Export the evidence")).Content));
        Assert.NotNull(bundle.GetEntry("checkpoint.json"));

        await tab.GoAsync("/audit/events");
        await tab.FillAsync("Event", "Authorisation granted");
        await tab.UntilAsync(
            "only the administrator's grants",
            "() => (rows => rows.length && rows.every(row => row.innerText.includes('Authorisation granted')))([...document.querySelectorAll('tbody tr')])"
        );

        await tab.ClickAsync("Integrity check");
        using var folder = new TestFolder();
        await File.WriteAllBytesAsync(folder.PathOf("kept.json"), (await tab.DownloadAsync("Save today's")).Content);
        await tab.DropAsync(folder.PathOf("kept.json"));
        await tab.SeeAsync("The next check also proves");
        await tab.ClickAsync("Check everything");
        await tab.SeeAsync("Intact: nothing was changed");
        await tab.ShootAsync("integrity-checked");
    }
}
