using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary>Finds an entry by what a person knows of it: its serial or name. Its id serves too.</summary>
internal static class Lookup
{
    public static async Task<Customer> CustomerAsync(this CalibrationClient client, string name)
    {
        if (IsId(name, "cus"))
        {
            return await client.Customers.GetCustomerAsync(new() { CustomerId = name });
        }

        var found = (await client.Customers.ListCustomersAsync(new() { Query = name, PageSize = 500 })).Customers;
        var named = found.Where(customer => Is(name, customer.Details.Name) || Is(name, customer.Details.Code));
        return One(name, named, customer => $"{customer.Id} {customer.Details.Name}");
    }

    /// <summary>Empty for no name.</summary>
    public static async Task<string> CustomerIdAsync(this CalibrationClient client, string name) =>
        name.Length == 0 ? "" : (await client.CustomerAsync(name)).Id;

    /// <summary>A serial that no instrument has may be an asset number.</summary>
    public static async Task<Instrument> InstrumentAsync(this CalibrationClient client, string serial)
    {
        if (IsId(serial, "ins"))
        {
            return await client.Instruments.GetInstrumentAsync(new() { InstrumentId = serial });
        }

        IEnumerable<Instrument> found = (
            await client.Instruments.ListInstrumentsAsync(new() { Serial = serial })
        ).Instruments;
        if (!found.Any())
        {
            var alike = await client.Instruments.ListInstrumentsAsync(new() { Query = serial, PageSize = 500 });
            found = alike.Instruments.Where(instrument => Is(serial, instrument.Details.AssetNumber));
        }

        return One(serial, found, instrument =>
            Shown.Joined(" ", instrument.Id, Shown.Nameplate(instrument.Details.Device), instrument.Customer)
        );
    }

    /// <summary>A serial that no standard has may be a weight set's.</summary>
    public static async Task<Standard> StandardAsync(this CalibrationClient client, string serial)
    {
        if (IsId(serial, "std"))
        {
            return await client.Standards.GetStandardAsync(new() { StandardId = serial });
        }

        var found = (await client.Standards.ListStandardsAsync(new() { Serial = serial })).Standards;
        return found.Count == 0
            ? await client.StandardAsync((await client.WeightSetAsync(serial)).AuxiliaryId)
            : One(serial, found, standard => $"{standard.Id} {Shown.Nameplate(standard.Current)}");
    }

    public static async Task<RegisteredWeightSet> WeightSetAsync(this CalibrationClient client, string serial)
    {
        if (IsId(serial, "wts"))
        {
            return await client.WeightSets.GetWeightSetAsync(new() { WeightSetId = serial });
        }

        var found = (await client.WeightSets.ListWeightSetsAsync(new() { Query = serial })).WeightSets;
        return await client.WeightSetAsync(
            One(serial, found.Where(set => Is(serial, set.Details.Serial)), set => set.Id).Id
        );
    }

    public static async Task<RegisteredMeasurementStandard> MeasurementStandardAsync(
        this CalibrationClient client,
        string name
    )
    {
        if (IsId(name, "mst"))
        {
            return await client.MeasurementStandards.GetMeasurementStandardAsync(
                new() { MeasurementStandardId = name }
            );
        }

        var found = (
            await client.MeasurementStandards.ListMeasurementStandardsAsync(new() { Query = name })
        ).MeasurementStandards;
        return await client.MeasurementStandardAsync(
            One(name, found.Where(setUp => Is(name, setUp.Details.Name)), setUp => setUp.Id).Id
        );
    }

    /// <summary>Empty for no name.</summary>
    public static async Task<string> RoomIdAsync(this CalibrationClient client, string name) =>
        name.Length == 0 || IsId(name, "room")
            ? name
            : One(
                name,
                (await client.Rooms.ListRoomsAsync(new() { Query = name })).Rooms.Where(room => Is(name, room.Name)),
                room => room.Id
            ).Id;

    public static async Task<string> LabIdAsync(this CalibrationClient client, string name)
    {
        if (IsId(name, "lab"))
        {
            return name;
        }

        var labs = (await client.Identity.ListLabsAsync(new() { PageSize = 500 })).Labs;
        return labs.FirstOrDefault(lab => Is(name, lab.Name) || (lab.NameEn.Length > 0 && Is(name, lab.NameEn))) switch
        {
            null => throw Connection.Refusal("register.no_lab", name),
            var lab => lab.Id,
        };
    }

    public static bool IsId(string text, string prefix) =>
        text.Length == prefix.Length + 33 && text.StartsWith(prefix + "_", StringComparison.Ordinal);

    /// <summary>The start of a command that lists entries.</summary>
    public static RequestCommand List(string description) =>
        new RequestCommand("list", description)
            .Argument("QUERY", "Part of a name or a serial.", optional: true)
            .Paged();

    /// <summary>A command that shows who changed an entry, and when.</summary>
    public static Command History(string argument, Func<CalibrationClient, string, Task<string>> idOf) =>
        new RequestCommand("history", "Show who changed it, and when.")
            .Argument(argument, "Or its id.")
            .Calling(
                async (form, client) =>
                {
                    var history = await client.Register.GetRegisterHistoryAsync(
                        new() { Id = await idOf(client, form[argument]) }
                    );
                    return new Answer(history, report => report.List("register.history", history.Events, Cells));
                }
            );

    private static string[] Cells(StreamEvent change) =>
        [
            Shown.Number(change.Version),
            $"{change.Time.ToDateTimeOffset():u}",
            change.Actor.Name,
            change.Type,
            change.DataJson,
        ];

    private static bool Is(string given, string registered) =>
        given.Trim().Equals(registered, StringComparison.OrdinalIgnoreCase);

    private static T One<T>(string name, IEnumerable<T> found, Func<T, string> describe) =>
        (string.IsNullOrWhiteSpace(name) ? [] : found.ToList()) switch
        {
            [] => throw Connection.Refusal("register.unknown", name),
            [var only] => only,
            var several => throw Connection.Refusal(
                "register.several",
                name,
                string.Join("; ", several.Select(describe))
            ),
        };
}
