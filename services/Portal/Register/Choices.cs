using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Calibration.Portal.Requests;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Portal.Register;

/// <summary>The entries that a form may refer to.</summary>
public static class Choices
{
    private const int Most = 200;

    private static readonly string[] PistonGaugeNames =
    [
        "活塞",
        "浮球",
        "piston",
        "deadweight",
        "dead-weight",
        "pressure balance",
    ];

    /// <summary>The statuses that a registrar can give a standard or a 计量标准.</summary>
    public static IEnumerable<Choice> StandardStatuses(Func<Enum, string> name) =>
        new[] { Status.InService, Status.OutOfService, Status.Retired }.Select(status => new Choice(
            status.ToString(),
            name(status)
        ));

    public static async Task<Rows<Choice>> CustomerChoicesAsync(this CalibrationClient api, string query)
    {
        var page = await api.Customers.ListCustomersAsync(new() { Query = query, PageSize = Most });
        return new(
            [.. page.Customers.Select(customer => new Choice(customer.Id, customer.Details.Name))],
            page.NextPageToken
        );
    }

    public static async Task<Rows<Choice>> InstrumentChoicesAsync(this CalibrationClient api, string query)
    {
        var page = await api.Instruments.ListInstrumentsAsync(new() { Query = query, PageSize = Most });
        return new(
            [
                .. page.Instruments.Select(instrument => new Choice(
                    instrument.Id,
                    Wording.Name(instrument.Details.Device)
                )),
            ],
            page.NextPageToken
        );
    }

    /// <summary>The standards that have a piston's constants, or until they have, a piston gauge's name.</summary>
    public static async Task<Rows<Choice>> PistonGaugeChoicesAsync(this CalibrationClient api, string query)
    {
        var page = await api.Standards.ListStandardsAsync(new() { Query = query, PageSize = Most });
        var gauges = page.Standards.Where(standard =>
            !standard.Details.Auxiliary
            && (
                standard.Current.Piston is not null
                || PistonGaugeNames.Any(name =>
                    standard.Current.Name.Contains(name, StringComparison.OrdinalIgnoreCase)
                )
            )
        );
        return new([.. gauges.Select(gauge => new Choice(gauge.Id, Wording.Name(gauge.Current)))], page.NextPageToken);
    }

    public static async Task<Rows<Choice>> PersonChoicesAsync(this CalibrationClient api, string query)
    {
        var page = await api.Identity.ListPeopleAsync(new() { Query = query, PageSize = Most });
        return new(
            [
                .. page
                    .People.Where(person => !person.Disabled)
                    .Select(person => new Choice(person.Id, $"{person.Name} ({person.Login})")),
            ],
            page.NextPageToken
        );
    }

    public static async Task<Rows<Choice>> MemberChoicesAsync(this CalibrationClient api, string query)
    {
        var page = await api.Identity.ListMembersAsync(new() { Query = query, PageSize = Most });
        return new(
            [.. page.Members.Select(member => new Choice(member.PersonId, $"{member.Name} ({member.Login})"))],
            page.NextPageToken
        );
    }

    /// <summary>All of the institute's labs.</summary>
    public static async Task<IReadOnlyList<Lab>> LabsAsync(this CalibrationClient api)
    {
        var (labs, token) = (new List<Lab>(), "");
        do
        {
            var page = await api.Identity.ListLabsAsync(new() { PageSize = 500, PageToken = token });
            labs.AddRange(page.Labs);
            token = page.NextPageToken;
        } while (token.Length > 0);
        return labs;
    }
}
