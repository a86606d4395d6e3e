using System.CommandLine;
using System.Net;
using Calibration.Cli.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Core;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Cli.Identity;

/// <summary><c>calib person</c>.</summary>
internal static class PersonCommands
{
    public static Command Create() =>
        new("person", "The institute's people and their accounts.")
        {
            List(),
            Add(),
            Change(),
            SetDisabled("disable", "Shut a person out of every lab, end their sessions and revoke their keys.", true),
            SetDisabled("enable", "Let a disabled person in again.", false),
            SetAdministrator("promote", "Make a person an administrator of the institute.", true),
            SetAdministrator("demote", "Take that role away.", false),
            ResetPassword(),
            Recover(),
            Link(),
            Unlink(),
            History(),
        };

    public static Option<string> Email() => Inputs.Optional("--email", "Their e-mail address.");

    public static Argument<string> Query() =>
        new("TEXT") { Description = "Part of a login, name or e-mail address.", Arity = ArgumentArity.ZeroOrOne };

    /// <summary>A command about one person, which prints them as they then are.</summary>
    private static Command About(
        Command command,
        Func<ParseResult, CalibrationClient, string, AsyncUnaryCall<Person>> call
    )
    {
        var login = Inputs.Login();
        command.Arguments.Insert(0, login);
        return Connection.Calling(command, async (line, client) =>
            Listings.Of(await call(line, client, await client.PersonIdAsync(line.GetRequiredValue(login))))
        );
    }

    private static Command List()
    {
        var query = Query();
        return Connection.Calling(new("list", "List the people.") { query }, async (line, client) =>
        {
            var people = await client.PeopleAsync(line.GetValue(query) ?? "");
            return Listings.People(new ListPeopleResponse { People = { people } }, people);
        });
    }

    private static Command Add()
    {
        var (login, name, email) = (
            new Argument<string>("LOGIN") { Description = "What they will sign in as." },
            Inputs.Required("--name", "Their name, as documents print it."),
            Email()
        );
        var own = new Option<bool>("--own-password")
        {
            Description = "They are choosing the password themselves, so it is not temporary.",
        };
        var outside = Inputs.Optional("--outside-id", "Their account at the outside provider, in place of a password.");
        var command = new Command("add", "Add a person. Asks for a temporary password (CALIB_NEW_PASSWORD).")
        {
            login,
            name,
            email,
            own,
            outside,
        };
        return Connection.Calling(command, async (line, client) => Listings.Of(
                await client.Identity.CreatePersonAsync(
                    new()
                    {
                        RequestId = NewRequestId(),
                        Login = line.GetRequiredValue(login),
                        Name = line.Text(name),
                        Email = line.Text(email),
                        OutsideId = line.Text(outside),
                        Password = line.Text(outside).Length > 0 ? "" : Inputs.NewPassword(),
                        OwnPassword = line.GetValue(own),
                    }
                )
            ));
    }

    private static Command Change()
    {
        var (name, email) = (Inputs.Optional("--name", "Their new name."), Email());
        return About(new("change", "Change a person's name or e-mail address.") { name, email }, (line, client, id) =>
        {
            var request = new ChangePersonRequest { RequestId = NewRequestId(), PersonId = id };
            line.IfGiven(name, value => request.Name = value);
            line.IfGiven(email, value => request.Email = value);
            return client.Identity.ChangePersonAsync(request);
        });
    }

    private static Command SetDisabled(string name, string description, bool disabled)
    {
        var reason = Inputs.Reason();
        return About(new(name, description) { reason }, (line, client, id) => client.Identity.SetPersonDisabledAsync(
                new()
                {
                    RequestId = NewRequestId(),
                    PersonId = id,
                    Disabled = disabled,
                    Reason = line.Text(reason),
                }
            ));
    }

    private static Command SetAdministrator(string name, string description, bool administrator) =>
        About(new(name, description), (_, client, id) => client.Identity.SetInstituteAdministratorAsync(
                new()
                {
                    RequestId = NewRequestId(),
                    PersonId = id,
                    InstituteAdministrator = administrator,
                }
            ));

    private static Command ResetPassword() =>
        About(
            new("reset-password", "Give a person a temporary password. Asks for it (CALIB_NEW_PASSWORD)."),
            (_, client, id) => Reset(client, id)
        );

    private static Command Recover()
    {
        var (login, keys) = (
            Inputs.Login(),
            Inputs.Required("--keys", "The folder of the system's keys: 'keys' in the data folder.")
        );
        var command = new Command(
            "recover",
            "As the operator, on the server, reset a password when no administrator can sign in. "
                + "Asks for a temporary one (CALIB_NEW_PASSWORD)."
        )
        {
            login,
            keys,
        };
        return Connection.Calling(command, anonymous: true, run: async (line, anonymous) =>
        {
            var client = anonymous.As(OperatorToken(line.Text(keys)));
            return Listings.Of(await Reset(client, await client.PersonIdAsync(line.GetRequiredValue(login))));
        });
    }

    private static Command Link()
    {
        var outside = new Argument<string>("OUTSIDE_ID") { Description = "Their account at the outside provider." };
        return About(
            new("link", "Let a person sign in at the outside provider, and remove their password.") { outside },
            (line, client, id) =>
                client.Identity.LinkOutsideAccountAsync(
                    new()
                    {
                        RequestId = NewRequestId(),
                        PersonId = id,
                        OutsideId = line.GetRequiredValue(outside),
                    }
                )
        );
    }

    private static Command Unlink() =>
        About(
            new("unlink", "Untie a person from the outside provider. They then need reset-password."),
            (_, client, id) =>
                client.Identity.LinkOutsideAccountAsync(new() { RequestId = NewRequestId(), PersonId = id })
        );

    private static Command History()
    {
        var login = Inputs.Login();
        return Connection.Calling(
            new("history", "Show what was done to a person's account.") { login },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.GetPersonHistoryAsync(
                        new() { PersonId = await client.PersonIdAsync(line.GetRequiredValue(login)) }
                    )
                )
        );
    }

    private static AsyncUnaryCall<Person> Reset(CalibrationClient client, string id) =>
        client.Identity.ResetPasswordAsync(
            new()
            {
                RequestId = NewRequestId(),
                PersonId = id,
                Password = Inputs.NewPassword(),
            }
        );

    // Whoever can read the keys can sign as a service. The history then names "operator".
    private static string OperatorToken(string folder)
    {
        var unused = new IPEndPoint(IPAddress.Loopback, 0);
        var settings = new ServiceSettings
        {
            Grpc = unused,
            Http = unused,
            KeysFolder = folder,
            PublicUrl = new("http://localhost"),
        };
        try
        {
            if (Directory.GetFiles(folder, "*.key").Length == 0)
            {
                throw Connection.Refusal("identity.no_keys", folder);
            }

            return new Tokens(new(folder), settings, new("operator", typeof(PersonCommands).Assembly)).ForService(null);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or FormatException
                        or InvalidDataException
                        or InvalidOperationException
            )
        {
            throw Connection.Refusal("identity.no_keys", folder);
        }
    }
}
