using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Identity;

/// <summary><c>calib setup</c>, <c>login</c>, <c>logout</c>, <c>whoami</c> and <c>password</c>.</summary>
internal static class SessionCommands
{
    /// <summary>Only the token is on standard output, for <c>export CALIB_TOKEN=$(calib login LOGIN)</c>.</summary>
    public static Answer TokenOf(Session session) => new(session, report =>
        {
            report.Line(session.Token);
            if (session.Person.MustChangePassword)
            {
                Console.Error.WriteLine(report["identity.must_change"]);
            }
        });

    public static Command Setup()
    {
        var (institute, instituteEn) = (
            Inputs.Required("--institute", "The institute's name."),
            Inputs.Optional("--institute-en", "Its name in English.")
        );
        var (lab, labEn) = (
            Inputs.Required("--lab", "The first lab's name."),
            Inputs.Optional("--lab-en", "Its name in English.")
        );
        var (zone, specimen) = (LabCommands.TimeZone(), LabCommands.Specimen());
        var (login, name, email) = (
            Inputs.Required("--login", "The first administrator's login."),
            Inputs.Required("--name", "Their name."),
            PersonCommands.Email()
        );
        var command = new Command(
            "setup",
            "Make the institute, its first lab and its first administrator. "
                + "Asks for the setup code (CALIB_SETUP_CODE), then a password (CALIB_PASSWORD)."
        )
        {
            institute,
            instituteEn,
            lab,
            labEn,
            zone,
            specimen,
            login,
            name,
            email,
        };
        return Connection.Calling(command, anonymous: true, run: async (line, client) =>
        {
            var made = await client.Identity.SetUpAsync(
                new()
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    Institute = line.Text(institute),
                    InstituteEn = line.Text(instituteEn),
                    LabName = line.Text(lab),
                    LabNameEn = line.Text(labEn),
                    TimeZone = line.Text(zone),
                    Specimen = line.GetValue(specimen),
                    Login = line.Text(login),
                    Name = line.Text(name),
                    Email = line.Text(email),
                    SetupCode = Password.Ask("Setup code (初始化码): ", "CALIB_SETUP_CODE"),
                    Password = Inputs.NewPassword("CALIB_PASSWORD"),
                }
            );
            return new(made, report =>
                report.Line(report["identity.set_up", made.Lab.Institute, made.Lab.Name, made.Administrator.Login])
            );
        });
    }

    public static Command Login()
    {
        var login = new Argument<string>("LOGIN") { Description = "Your login.", Arity = ArgumentArity.ZeroOrOne };
        var lab = Inputs.Optional("--lab", "The lab's name or id; by default your oldest.");
        var outside = new Option<bool>("--outside")
        {
            Description = "In place of login and password, give an ID token of the outside provider.",
        };
        var command = new Command(
            "login",
            "Sign in, and print a token for CALIB_TOKEN. Asks for the password (CALIB_PASSWORD)."
        )
        {
            login,
            lab,
            outside,
        };
        return Connection.Calling(command, anonymous: true, run: async (line, client) =>
        {
            var session = await client.Identity.SignInAsync(Credentials(line.GetValue(login), line.GetValue(outside)));
            if (line.GetValue(lab) is { } name)
            {
                session = await client
                    .As(session.Token)
                    .Identity.SwitchLabAsync(new() { LabId = session.Labs.IdOf(name) });
            }

            return TokenOf(session);
        });

        static SignInRequest Credentials(string? login, bool isOutside) =>
            (login, isOutside) switch
            {
                (_, true) => new() { IdToken = Password.Ask("ID token (ID 令牌): ") },
                (null, _) => throw Connection.Refusal("identity.login_needed"),
                _ => new() { Login = login, Password = Password.Ask() },
            };
    }

    public static Command Logout() =>
        Connection.Calling(new("logout", "End the session of CALIB_TOKEN."), async (_, client) =>
            new(await client.Identity.SignOutAsync(new()), report => report.Line(report["identity.signed_out"]))
        );

    public static Command WhoAmI() =>
        Connection.Calling(
            new("whoami", "Show whom CALIB_TOKEN stands for, and what they may do."),
            async (_, client) => Listings.Of(await client.Identity.WhoAmIAsync(new()))
        );

    public static Command ChangePassword() =>
        Connection.Calling(
            new(
                "password",
                "Change your password. Asks for the present one (CALIB_PASSWORD), then the new (CALIB_NEW_PASSWORD)."
            ),
            async (_, client) =>
                new(
                    await client.Identity.ChangePasswordAsync(
                        new()
                        {
                            RequestId = CalibrationClient.NewRequestId(),
                            Password = Password.Ask(),
                            NewPassword = Inputs.NewPassword(),
                        }
                    ),
                    report => report.Line(report["identity.password_changed"])
                )
        );
}
