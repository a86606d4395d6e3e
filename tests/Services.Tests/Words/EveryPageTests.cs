using System.Reflection;
using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using Calibration.Services.Tests.Registry;
using Microsoft.AspNetCore.Components;
using static Calibration.Portal.Shell.PortalComponent;

namespace Calibration.Services.Tests.Words;

/// <summary>Pages name their fields and texts by strings, which only drawing them checks.</summary>
public sealed class EveryPageTests(Systems systems, Chromium chromium)
{
    /// <summary>It takes its id in the query, so it is read at the address that the lab gives.</summary>
    private const string NeedsQuery = "/procedures/view";

    /// <summary>The API's reference is in English, and the other two only pass a visitor on from an identity provider.</summary>
    private static readonly string[] Unread = ["/api", "/outside", "/signin-oidc"];

    private static readonly string[] Routes =
    [
        .. typeof(Calibration.Portal.Shell.PortalComponent)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetCustomAttributes<RouteAttribute>())
            .Select(route => route.Template)
            .Except(Unread)
            .Order(StringComparer.Ordinal),
    ];

    private readonly HashSet<string> links = [];
    private readonly List<(string Page, string Text)> shown = [];
    private readonly List<string> faults = [];

    [Fact]
    public async Task Every_page_and_form_opens_in_Chinese_with_no_field_name_id_or_English_word()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var person = await lab.AddAsync([.. lab.Accounts.Keys]);
        var institute = await lab.System.InstituteAsync();
        await institute.Identity.SetInstituteAdministratorAsync(
            new()
            {
                RequestId = Desk.NewId,
                PersonId = person.Person.Id,
                InstituteAdministrator = true,
            }
        );
        var data = new LivedInLab(lab);
        await data.FillAsync();
        await using var tab = await chromium.SignInAsync(lab, person, "/customers", "zh");

        foreach (var address in Routes.Where(route => !TakesId(route) && route != NeedsQuery).Concat(data.Addresses))
        {
            await VisitAsync(tab, address);
        }

        foreach (var route in Routes.Where(route => TakesId(route) && !data.Addresses.Exists(one => IsOf(route, one))))
        {
            var link = links.FirstOrDefault(one => IsOf(route, one));
            if (link is null)
            {
                faults.Add($"No page links to {route}. Give {nameof(LivedInLab)} an address for it.");
                continue;
            }

            await VisitAsync(tab, link);
        }

        var words = new ForeignWords([.. data.UsersTexts, .. await NamesAsync(institute)]);
        var foreign =
            from line in shown.DistinctBy(line => line.Text)
            let found = string.Join(' ', words.In(line.Text))
            where found.Length > 0
            select $"{line.Page}: {found} in {line.Text}";
        Conventions.SourceFile.AssertNone(faults.Concat(foreign), "These are not for a Chinese page");
    }

    [Theory]
    [InlineData("请给出 measuredMS2", "measuredMS2")]
    [InlineData("见 rcl_0123456789abcdef0123456789abcdef", "rcl_0123456789abcdef0123456789abcdef")]
    [InlineData("周期 (month)，状态 OPEN", "month OPEN")]
    [InlineData("λ 为 2.4E-05", "4E-05")]
    [InlineData("JJG 59 的 A0 为 0.5 cm²，6 MPa，型号 Model X，0123456789abcdef", "")]
    public void The_reading_of_a_page_finds_what_it_should(string text, string found) =>
        Assert.Equal(found, string.Join(' ', new ForeignWords(["Model X"]).In(text)));

    private static bool TakesId(string route) => route.Contains('{', StringComparison.Ordinal);

    private static bool IsOf(string route, string address) =>
        !Routes.Contains(address.Split('?')[0])
        && Regex.IsMatch(address, $"^{Regex.Replace(route, "{.*?}", "[^/?]+")}([?]|$)");

    /// <summary>The institute's pages list the people and labs of every test.</summary>
    private static async Task<List<string>> NamesAsync(Contracts.Client.CalibrationClient institute)
    {
        var labs = await Calibration.Portal.Register.Choices.LabsAsync(institute);
        List<string> names =
        [
            .. labs.SelectMany(lab => new[] { lab.Name, lab.NameEn, lab.Institute, lab.InstituteEn }),
        ];
        names.AddRange(labs.Select(lab => lab.TimeZone).Where(zone => zone != "Asia/Shanghai"));
        var token = "";
        do
        {
            var page = await institute.Identity.ListPeopleAsync(new() { PageSize = 500, PageToken = token });
            names.AddRange(page.People.SelectMany(person => new[] { person.Name, person.Login, person.Email }));
            token = page.NextPageToken;
        } while (token.Length > 0);
        return names;
    }

    private static bool OpensForm(string button) =>
        Texts
            .Keys.Where(key => key.EndsWith(".about", StringComparison.Ordinal) && Texts.Find(key[..^6]) is not null)
            .Select(key => key[..^6])
            .Concat([
                "register.revise",
                "register.set_status",
                "customer.add",
                "instrument.add",
                "standard.lend",
                "standard.correct",
                "room.add",
                "room.revise",
                "due.add_feed",
                "reminder.change",
                "admin.add_person",
            ])
            .Any(key => button == Texts.Get(key).Chinese);

    // One page that does not open must not hide what is wrong with the others.
    private async Task VisitAsync(Tab tab, string address)
    {
        try
        {
            await ExploreAsync(tab, address);
        }
        catch (TimeoutException stuck)
        {
            faults.Add($"{address}: {stuck.Message.Split('\n')[0]}");
        }
    }

    private async Task ExploreAsync(Tab tab, string address)
    {
        var name = Regex.Replace(address, "_[0-9a-f]{26}|[^A-Za-z0-9]", "-").Trim('-');
        await tab.GoAsync(address);
        await tab.Page.EvaluateExpressionAsync(
            "document.querySelectorAll('.event summary').forEach(one => one.click())"
        );
        await tab.GoneAsync(".event:not(:has(dl))");
        await ReadAsync(tab, address, name);
        foreach (var (index, view) in (await NamesOfAsync(tab, ".tabs button[aria-pressed=false]")).Index())
        {
            await tab.ClickAsync(view);
            await tab.SeeAsync(view, ".tabs [aria-pressed=true]");
            await ReadAsync(tab, $"{address} {view}", $"{name}-tab{index}");
        }

        foreach (
            var (index, button) in (await NamesOfAsync(tab, "main button[type=button]:enabled:not(th *)"))
                .Where(OpensForm)
                .Index()
        )
        {
            await tab.ClickAsync(button);
            await tab.TextAsync("dialog[open]");
            await ReadAsync(tab, $"{address} {button}", $"{name}-form{index}");
            await tab.Page.Keyboard.PressAsync("Escape");
            await tab.GoneAsync("dialog");
        }
    }

    private static Task<string[]> NamesOfAsync(Tab tab, string selector) =>
        tab.Page.EvaluateFunctionAsync<string[]>(
            "selector => [...new Set([...document.querySelectorAll(selector)].filter(one => one.checkVisibility()).map(one => one.ariaLabel ?? one.innerText))]",
            selector
        );

    // A text area holds a definition, and a copyable text is an address or a key.
    private async Task ReadAsync(Tab tab, string page, string shot)
    {
        await tab.SettleAsync();
        await tab.ShootAsync(shot);
        var read = await tab.Page.EvaluateExpressionAsync<string[][]>(
            """
            (() => {
              const all = selector => [...document.body.querySelectorAll(selector)];
              const texts = all(':not(script, noscript, style, textarea, .copyable code)').flatMap(one => [
                ...[...one.childNodes].filter(node => node.nodeType === Node.TEXT_NODE).map(node => node.data),
                ...['aria-label', 'title', 'placeholder', 'alt'].map(name => one.getAttribute(name) ?? ''),
                one.matches('input') && one.type === 'text' ? one.value : '',
              ]);
              const unlabelled = all('input:not([type=hidden], [hidden]), select, textarea').filter(one => !(one.ariaLabel ?? one.labels[0]?.textContent)?.trim());
              return [
                [document.title, ...texts].map(text => text.trim()).filter(text => /[A-Za-z]/.test(text)),
                all('a[href^="/"]').map(link => link.getAttribute('href')),
                [...unlabelled.map(one => 'no label on ' + one.outerHTML), ...all('.notice.bad[role=alert]').map(one => one.innerText)],
              ];
            })()
            """
        );
        shown.AddRange(read[0].Select(text => (page, text)));
        links.UnionWith(read[1]);
        faults.AddRange(read[2].Select(fault => $"{page}: {fault}"));
    }
}
