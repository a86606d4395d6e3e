using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Cli.Identity;

/// <summary><c>calib lab</c>.</summary>
internal static class LabCommands
{
    public static Command Create() =>
        new("lab", "The institute's labs.") { List(), Switch(), Add(), Change(), Appoint(), RenameInstitute() };

    public static Option<string> TimeZone() =>
        Inputs.Optional(
            "--time-zone",
            "The IANA time zone of the lab's dates. A new lab's is Asia/Shanghai by default."
        );

    public static Option<bool> Specimen() =>
        new("--specimen")
        {
            Description = "The lab is for training: its documents are marked as specimens. This can never be changed.",
        };

    private static Option<string> English() => Inputs.Optional("--name-en", "The name in English.");

    private static Command List() => Connection.Calling(new("list", "List the labs."), async (_, client) =>
        {
            var labs = await client.LabsAsync();
            return Listings.Labs(new ListLabsResponse { Labs = { labs } }, labs);
        });

    private static Command Switch()
    {
        var lab = Inputs.Lab();
        return Connection.Calling(
            new("switch", "Print a token of this session for another lab.") { lab },
            async (line, client) =>
                SessionCommands.TokenOf(
                    await client.Identity.SwitchLabAsync(
                        new()
                        {
                            LabId = (await client.Identity.WhoAmIAsync(new())).Labs.IdOf(line.GetRequiredValue(lab)),
                        }
                    )
                )
        );
    }

    private static Command Add()
    {
        var (name, english, zone, specimen) = (
            new Argument<string>("NAME") { Description = "Its name." },
            English(),
            TimeZone(),
            Specimen()
        );
        var administrator = Inputs.Optional("--administrator", "The login of its administrator; by default yours.");
        return Connection.Calling(
            new("add", "Add a lab.") { name, english, zone, specimen, administrator },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.CreateLabAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            Name = line.GetRequiredValue(name),
                            NameEn = line.Text(english),
                            TimeZone = line.Text(zone),
                            Specimen = line.GetValue(specimen),
                            AdministratorId = line.GetValue(administrator) is { } login
                                ? await client.PersonIdAsync(login)
                                : "",
                        }
                    )
                )
        );
    }

    private static Command Change()
    {
        var (lab, name, english, zone) = (
            Inputs.Lab(),
            Inputs.Optional("--name", "Its new name."),
            English(),
            TimeZone()
        );
        return Connection.Calling(
            new("change", "Change a lab's names or time zone.") { lab, name, english, zone },
            async (line, client) =>
            {
                var request = new ChangeLabRequest
                {
                    RequestId = NewRequestId(),
                    LabId = (await client.LabsAsync()).IdOf(line.GetRequiredValue(lab)),
                };
                line.IfGiven(name, value => request.Name = value);
                line.IfGiven(english, value => request.NameEn = value);
                line.IfGiven(zone, value => request.TimeZone = value);
                return Listings.Of(await client.Identity.ChangeLabAsync(request));
            }
        );
    }

    private static Command Appoint()
    {
        var (lab, login, reason) = (Inputs.Lab(), Inputs.Login(), Inputs.Reason());
        return Connection.Calling(
            new("appoint", "As the institute's administrator, make a person an administrator of a lab.")
            {
                lab,
                login,
                reason,
            },
            async (line, client) =>
                Listings.Of(
                    await client.Identity.AppointLabAdministratorAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            LabId = (await client.LabsAsync()).IdOf(line.GetRequiredValue(lab)),
                            PersonId = await client.PersonIdAsync(line.GetRequiredValue(login)),
                            Reason = line.Text(reason),
                        }
                    )
                )
        );
    }

    private static Command RenameInstitute()
    {
        var (name, english) = (new Argument<string>("NAME") { Description = "Its new name." }, English());
        return Connection.Calling(
            new("rename-institute", "Rename the institute, for every lab's documents from now on.") { name, english },
            async (line, client) =>
            {
                var nameEn = line.GetValue(english) ?? (await client.Identity.GetSetupStateAsync(new())).InstituteEn;
                var state = await client.Identity.RenameInstituteAsync(
                    new()
                    {
                        RequestId = NewRequestId(),
                        Name = line.GetRequiredValue(name),
                        NameEn = nameEn,
                    }
                );
                return new(state, report => report.Line($"{state.Institute}  {state.InstituteEn}".Trim()));
            }
        );
    }
}
