using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Cli.Identity;

/// <summary><c>calib member</c>.</summary>
internal static class MemberCommands
{
    public static Command Create() =>
        new("member", "Roles and authorisations in the lab of CALIB_TOKEN.")
        {
            List(),
            SetRoles(),
            Remove(),
            Authorise(),
            Withdraw(),
            History(),
        };

    private static Command List()
    {
        var (query, former) = (
            PersonCommands.Query(),
            new Option<bool>("--former") { Description = "Include those who have left." }
        );
        return Connection.Calling(new("list", "List the lab's members.") { query, former }, async (line, client) =>
        {
            var members = await client.MembersAsync(line.GetValue(query) ?? "", line.GetValue(former));
            return Listings.Members(new ListMembersResponse { Members = { members } }, members);
        });
    }

    private static Command SetRoles()
    {
        var (login, roles, until) = (
            Inputs.Login(),
            Inputs.Roles(),
            Inputs.Optional("--until", "The last day on which the roles hold, as for an auditor.")
        );
        return Connection.Calling(
            new("roles", "Give a person these roles in the lab, in place of those they have.") { login, roles, until },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.SetRolesAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            PersonId = await client.PersonIdAsync(line.GetRequiredValue(login)),
                            Roles = { line.RolesOf(roles) },
                            ValidUntil = line.Text(until),
                        }
                    )
                )
        );
    }

    private static Command Remove()
    {
        var login = Inputs.Login();
        return Connection.Calling(
            new("remove", "Take away all of a member's roles, authorisations and keys.") { login },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.SetRolesAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            PersonId = await client.MemberIdAsync(line.GetRequiredValue(login)),
                        }
                    )
                )
        );
    }

    private static Command Authorise()
    {
        var procedures = new Argument<string[]>("PROCEDURE")
        {
            Description = "One or more procedures, such as \"JJG 59-2022\"; or all, for those in force today.",
            Arity = ArgumentArity.OneOrMore,
        };
        var (login, until) = (Inputs.Login(), Inputs.Required("--until", "The last day on which they may sign."));
        var basis = Inputs.Optional("--basis", "What it rests on, such as the number of a certificate of competence.");
        return Connection.Calling(
            new("authorise", "Authorise a member to sign for procedures until a date.")
            {
                login,
                procedures,
                until,
                basis,
            },
            async (line, client) =>
            {
                IEnumerable<string> ids = line.GetRequiredValue(procedures);
                if (ids.SequenceEqual(["all"]))
                {
                    ids = (await client.LabProcedures.ListLabProceduresAsync(new())).Procedures.Select(procedure =>
                        procedure.Id
                    );
                }

                return Listings.Of(
                    await client.Identity.GrantAuthorisationsAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            PersonId = await client.MemberIdAsync(line.GetRequiredValue(login)),
                            Authorisations =
                            {
                                ids.Select(id => new Authorisation { Procedure = id, ValidUntil = line.Text(until) }),
                            },
                            Basis = line.Text(basis),
                        }
                    )
                );
            }
        );
    }

    private static Command Withdraw()
    {
        var (login, procedure, reason) = (
            Inputs.Login(),
            new Argument<string>("PROCEDURE") { Description = "The procedure." },
            Inputs.Reason()
        );
        return Connection.Calling(
            new("withdraw", "End an authorisation at once.") { login, procedure, reason },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.WithdrawAuthorisationAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            PersonId = await client.MemberIdAsync(line.GetRequiredValue(login)),
                            Procedure = line.GetRequiredValue(procedure),
                            Reason = line.Text(reason),
                        }
                    )
                )
        );
    }

    private static Command History()
    {
        var login = Inputs.Login();
        return Connection.Calling(
            new("history", "Show who gave and took a member's roles, authorisations and keys.") { login },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.GetMemberHistoryAsync(
                        new() { PersonId = await client.MemberIdAsync(line.GetRequiredValue(login)) }
                    )
                )
        );
    }
}
