using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

[Collection(nameof(OwnInstitute))]
public sealed class ExpiryTests(OwnInstitute own)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task An_auditor_and_a_key_last_until_midnight_in_the_lab()
    {
        var today = own.ToEndOfDay();
        var lab = await own.NewLabAsync();
        await lab.Administrator.Client.Identity.SetRolesAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = lab.Auditor.Person.Id,
                Roles = { Role.Auditor },
                ValidUntil = today,
            }
        );
        var auditorsKey = own.System.Client.As((await lab.Auditor.NewKeyAsync(Role.Auditor)).Token);
        var key = own.System.Client.As(
            (
                await lab.Reader.Client.Identity.CreateKeyAsync(
                    new()
                    {
                        RequestId = NewId(),
                        Name = "报表",
                        Roles = { Role.Reader },
                        ValidUntil = today,
                    }
                )
            ).Token
        );
        Assert.Equal(
            Enumerable.Repeat("OK", 3),
            await OutcomesAsync([lab.Auditor.Client.CallerAsync(), auditorsKey.CallerAsync(), key.CallerAsync()])
        );

        own.Clock.Advance(Second);

        await Refused.WithAsync("ACCESS_LAPSED", lab.Auditor.Client.CallerAsync());
        await Refused.WithAsync("ACCESS_LAPSED", auditorsKey.CallerAsync());
        await Refused.WithAsync("TOKEN_EXPIRED", key.CallerAsync());
        Assert.Empty(
            (
                await key.Identity.SignInAsync(
                    new() { Login = lab.Auditor.Person.Login, Password = lab.Auditor.Password }
                )
            ).Labs
        );
    }

    [Fact]
    public async Task A_key_lasts_up_to_two_years()
    {
        var last = DateOnly.Parse(own.ToEndOfDay(), System.Globalization.CultureInfo.InvariantCulture).AddYears(2);
        var identity = (await own.NewLabAsync()).Reader.Client.Identity;

        await identity.CreateKeyAsync(Until(last));
        await Refused.WithAsync("KEY_TOO_LONG", identity.CreateKeyAsync(Until(last.AddDays(1))));

        static CreateKeyRequest Until(DateOnly day) =>
            new()
            {
                RequestId = NewId(),
                Name = "报表",
                Roles = { Role.Reader },
                ValidUntil = $"{day:O}",
            };
    }

    [Fact]
    public async Task A_session_lasts_twelve_hours_however_often_it_switches()
    {
        var lab = await own.NewLabAsync();
        own.Clock.Advance(TimeSpan.FromHours(12) - Second);
        var switched = own.System.Client.As(
            (await lab.Reader.Client.Identity.SwitchLabAsync(new() { LabId = lab.Id })).Token
        );

        own.Clock.Advance(Second);

        await Refused.WithAsync("TOKEN_EXPIRED", switched.CallerAsync());
    }

    [Fact]
    public async Task Guesses_are_throttled_alike_whether_or_not_the_login_exists()
    {
        var reader = (await own.NewLabAsync()).Reader;

        var (known, unknown) = (await GuessAsync(reader.Person.Login), await GuessAsync("nobody"));

        Assert.Equal(known, unknown);
        Assert.Equal(
            [.. Enumerable.Repeat("SIGN_IN_FAILED", 5), "TOO_MANY_GUESSES"],
            known.Select(answer => answer.Reason)
        );
        own.Clock.Advance(29 * Second);
        await Refused.WithAsync("TOO_MANY_GUESSES", reader.Client.SignInAsync(reader.Person.Login, reader.Password));
        own.Clock.Advance(Second);
        await Refused.WithAsync("SIGN_IN_FAILED", reader.Client.SignInAsync(reader.Person.Login, "a sixth guess"));
        Assert.Contains(
            "60 seconds",
            (await Refused.ByAsync(reader.Client.SignInAsync(reader.Person.Login, reader.Password))).Message.English,
            StringComparison.Ordinal
        );

        // A stranger's guesses do not stop a signature.
        await own.System.ConfirmAsync(reader.Person, reader.Password);
        own.Clock.Advance(60 * Second);
        Assert.NotNull((await reader.Client.SignInAsync(reader.Person.Login, reader.Password)).Token);

        async Task<List<(string Reason, string Message)>> GuessAsync(string login)
        {
            var answers = new List<(string, string)>();
            while (answers.Count < 6)
            {
                var error = await Refused.ByAsync(own.System.Client.SignInAsync(login, $"guess {answers.Count}"));
                answers.Add((error.Reason, error.Message.English));
            }

            return answers;
        }
    }

    [Fact]
    public async Task Of_many_signatures_at_once_all_right_ones_pass_and_five_wrong_ones_are_heard()
    {
        var approver = (await own.NewLabAsync()).Approver;

        Assert.Equal(Enumerable.Repeat("OK", 12), await TwelveAsync(approver.Password));
        Assert.Equal(
            Enumerable.Repeat("CREDENTIAL_WRONG", 5).Concat(Enumerable.Repeat("TOO_MANY_GUESSES", 7)),
            await TwelveAsync(StaffedLab.NewPassword())
        );

        // The count is in the database, which another replica or a restart finds.
        await own.System.Deployment.Part("registry").StopAsync();
        await own.System.Deployment.Part("registry").StartAsync();
        await Refused.WithAsync("TOO_MANY_GUESSES", own.System.ConfirmAsync(approver.Person, approver.Password));

        Task<string[]> TwelveAsync(string credential) =>
            OutcomesAsync(Enumerable.Range(0, 12).Select(_ => own.System.ConfirmAsync(approver.Person, credential)));
    }
}
