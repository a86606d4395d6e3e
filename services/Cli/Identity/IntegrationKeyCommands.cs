using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Cli.Identity;

/// <summary><c>calib key</c>.</summary>
internal static class IntegrationKeyCommands
{
    public static Command Create() =>
        new("key", "Integration keys in the lab of CALIB_TOKEN.") { List(), Add(), Revoke() };

    private static Command List() =>
        Connection.Calling(
            new("list", "List your keys or, for an administrator or auditor, everyone's."),
            async (_, client) =>
            {
                var keys = await IdentityLookups.AllAsync<IntegrationKey>(async token =>
                {
                    var page = await client.Identity.ListKeysAsync(
                        new() { PageSize = IdentityLookups.PageSize, PageToken = token }
                    );
                    return (page.Keys, page.NextPageToken);
                });
                return Listings.Keys(new ListKeysResponse { Keys = { keys } }, keys);
            }
        );

    private static Command Add()
    {
        var (name, roles) = (new Argument<string>("NAME") { Description = "What the key is for." }, Inputs.Roles());
        var person = Inputs.Optional("--for", "The login of the member for whom it acts; by default yours.");
        var until = Inputs.Optional(
            "--until",
            "The last day on which it works, up to two years ahead; by default 90 days ahead."
        );
        return Connection.Calling(
            new("add", "Make a key, and print its token. It is shown only now.") { name, roles, person, until },
            async (line, client) =>
            {
                var made = await client.Identity.CreateKeyAsync(
                    new()
                    {
                        RequestId = NewRequestId(),
                        Name = line.GetRequiredValue(name),
                        Roles = { line.RolesOf(roles) },
                        PersonId = line.GetValue(person) is { } login ? await client.MemberIdAsync(login) : "",
                        ValidUntil = line.Text(until),
                    }
                );
                return new(made, report => report.Line(made.Token));
            }
        );
    }

    private static Command Revoke()
    {
        var (id, reason) = (
            new Argument<string>("ID") { Description = "The key's id, from 'calib key list'." },
            Inputs.Reason()
        );
        return Connection.Calling(new("revoke", "Revoke a key for good.") { id, reason }, async (line, client) =>
        {
            var key = await client.Identity.RevokeKeyAsync(
                new()
                {
                    RequestId = NewRequestId(),
                    KeyId = line.GetRequiredValue(id),
                    Reason = line.Text(reason),
                }
            );
            return Listings.Keys(key, [key]);
        });
    }
}
