using System.Net;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Portal;

public sealed class SessionTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task A_person_signs_in_in_the_language_of_their_browser_switches_it_and_signs_out()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await using var tab = await chromium.OpenAsync(lab.System.Deployment.Url, "fr, zh-CN;q=0.8, en;q=0.5");
        await tab.GoAsync("/");
        await tab.SignInAsync(lab.Reader.Person.Login, "not the password");
        await tab.SeeAsync("登录名或密码错误");
        await tab.ShootAsync("signin");

        // A stale form signs nobody in, and comes back fresh.
        await tab.Page.EvaluateExpressionAsync("document.forms[0].__RequestVerificationToken.value = 'stale'");
        await tab.SignInAsync(lab.Reader.Person.Login, lab.Reader.Password);
        Assert.Equal("/signin", tab.Path);

        await tab.SignInAsync(lab.Reader.Person.Login, lab.Reader.Password);
        await tab.SeeAsync("今日", "h1");
        Assert.DoesNotContain("系统管理", await tab.TextAsync("nav"));
        Assert.Equal("", await tab.Page.EvaluateExpressionAsync<string>("document.cookie"));

        await tab.LeaveAsync(() => tab.ClickAsync("English"));
        await tab.SeeAsync("Today", "h1");
        await tab.ShootAsync("today-reader");

        await tab.ClickAsync(lab.Reader.Person.Name);
        await tab.LeaveAsync(() => tab.ClickAsync("Sign out"));
        await tab.GoAsync("/");
        Assert.StartsWith("/signin", tab.Path);
    }

    [Fact]
    public async Task An_ended_session_leads_to_sign_in_then_to_a_password_of_ones_own_and_back()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (login, temporary, own) = (lab.Reader.Person.Login, StaffedLab.NewPassword(), StaffedLab.NewPassword());
        await using var tab = await chromium.SignInAsync(lab, lab.Reader);
        await (await lab.System.InstituteAsync()).Identity.ResetPasswordAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = lab.Reader.Person.Id,
                Password = temporary,
            }
        );

        await tab.GoAsync("/?from=mail");
        await tab.SeeAsync("Sign in", "h1");
        await tab.SignInAsync(login, temporary);
        await ChangeAsync(own + "x");
        await tab.SeeAsync("differs from the first", ".cause");
        await tab.ShootAsync("password");
        await ChangeAsync(own);

        Assert.Equal("/?from=mail", tab.Path);
        await tab.SeeAsync("Verifications", "nav");

        async Task ChangeAsync(string repeated)
        {
            await tab.FillAsync("Present password", temporary);
            await tab.FillAsync("New password", own);
            await tab.FillAsync("The same again", repeated);
            await tab.LeaveAsync(() => tab.ClickAsync("Change password"));
        }
    }

    [Fact]
    public async Task A_member_of_two_labs_switches_between_them()
    {
        var system = await systems.EmbeddedAsync();
        var (first, second) = (await system.NewLabAsync(), await system.NewLabAsync());
        await second.Administrator.Client.Identity.SetRolesAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = first.Reader.Person.Id,
                Roles = { Role.Auditor },
            }
        );
        await using var tab = await chromium.SignInAsync(first, first.Reader, language: "zh");

        await tab.ClickAsync(first.Reader.Person.Name);
        await tab.LeaveAsync(() => tab.ClickAsync("切换到"));

        await tab.SeeAsync(second.Lab.Name, ".lab");
        await tab.SeeAsync("审计员", ".account");
    }

    [Theory]
    [InlineData("/signin", null, HttpStatusCode.BadRequest)]
    [InlineData("/session/end", null, HttpStatusCode.BadRequest)]
    [InlineData("/_blazor/negotiate", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    public async Task A_post_without_the_pages_own_token_or_from_another_origin_is_refused(
        string path,
        string? origin,
        HttpStatusCode expected
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new FormUrlEncodedContent([new("_handler", "signin")]),
        };
        if (origin is not null)
        {
            request.Headers.Add("Origin", origin);
        }

        using var response = await (await systems.EmbeddedAsync()).Http.SendAsync(request);

        Assert.Equal(expected, response.StatusCode);
    }
}
