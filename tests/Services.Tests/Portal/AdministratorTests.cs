using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Portal;

public sealed class AdministratorTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task An_administrator_admits_and_authorises_a_person_makes_a_key_and_sets_the_documents_and_reminders()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var client = lab.Administrator.Client;
        await (await lab.System.InstituteAsync()).Identity.SetInstituteAdministratorAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = lab.Administrator.Person.Id,
                InstituteAdministrator = true,
            }
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Administrator, "/admin");

        await tab.SendAsync(
            "Add a person",
            ("Name", "Second verifier"),
            ("Login", TestLab.NewMark()),
            ("Temporary password", StaffedLab.NewPassword())
        );
        await tab.ClickAsync("Takes readings");
        await tab.SaveAsync();
        await tab.SeeAsync("They cannot sign until");
        await tab.SeeAsync("Their role needs one");
        Assert.DoesNotContain("Only verifiers", await tab.TextAsync());
        await tab.ClickAsync("Authorise");
        await tab.ClickAsync("JJG 882");
        await tab.FillAsync("Valid until", "2090-12-31");
        await tab.SaveAsync();
        var member = await client.Identity.GetMemberAsync(new() { PersonId = tab.Path.Split('/')[^1] });
        Assert.Equal([Role.Verifier], member.Roles);
        Assert.Equal(
            new() { Procedure = "JJG 882-2019", ValidUntil = "2090-12-31" },
            Assert.Single(member.Authorisations)
        );

        await tab.GoAsync("/admin/keys");
        await tab.ClickAsync("Make a key");
        await tab.SeeAsync(lab.Verifier.Person.Login, "dialog select");
        await tab.FillAsync(("What it is for", "Bench 1"), ("Person", lab.Verifier.Person.Login));
        await tab.ClickAsync("Takes readings");
        await tab.SaveAsync();
        var key = client.As(await tab.TextAsync(".copyable code"));
        await tab.ShootAsync("key-made");
        Assert.Equal(lab.Verifier.Person.Id, (await key.Identity.WhoAmIAsync(new())).Caller.PersonId);
        await tab.SendAsync("Revoke", ("Reason", "The bench was sold"));
        await tab.SeeAsync("Revoked", "tbody");

        await tab.ClickAsync("Document settings");
        await tab.ClickAsync("Change the settings");
        await tab.FillAsync(("Telephone", "010-00000000"), ("Pattern of numbers", "no count"));
        await tab.ClickAsync("Save");
        await tab.SeeAsync("{seq", ".cause");
        await tab.FillAsync("Pattern of numbers", "P{year}-{lab}-{seq:4}");
        await tab.SaveAsync();
        using var folder = new TestFolder();
        await tab.Page.ScreenshotAsync(
            folder.PathOf("logo.png"),
            new()
            {
                Clip = new() { Width = 200, Height = 60 },
            }
        );
        await tab.DropAsync(folder.PathOf("logo.png"));
        await tab.UntilAsync("the logo", "() => document.querySelector('img.emblem')?.naturalWidth === 200");
        var settings = await client.Documents.GetDocumentSettingsAsync(new());
        Assert.Equal(
            ("010-00000000", "P{year}-{lab}-{seq:4}", false, true),
            (settings.Phone, settings.NumberPattern, settings.Logo.IsEmpty, settings.Seal.IsEmpty)
        );

        await tab.GoAsync("/due/reminders");
        await tab.SendAsync("Change the reminders", ("Days before", "45，7 -1"));
        Assert.Equal([-1, 7, 45], (await client.Reminders.GetReminderSettingsAsync(new())).LeadDays.Order());
    }
}
