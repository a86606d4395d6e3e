using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary><c>calib weights</c> and <c>calib room</c>.</summary>
internal static class EquipmentCommands
{
    public static Command CreateWeights() =>
        new("weights", "Keep the lab's weight sets.")
        {
            Lookup.List("List weight sets, newest first.").Calling(ListWeightSetsAsync),
            new RequestCommand("show", "Show a weight set's pieces.")
                .Argument("SERIAL", "Its serial or id.")
                .Calling(async (form, client) => Show(await client.WeightSetAsync(form["SERIAL"]))),
            new RequestCommand("set", "Add a weight set, or replace the one with its serial.")
                .Argument("FILE", "Its name, serial and weights, as JSON.")
                .Option("--standard", "", "The serial of the piston gauge to which it belongs.")
                .Calling(SetWeightSetAsync),
            Lookup.History("SERIAL", async (client, serial) => (await client.WeightSetAsync(serial)).Id),
        };

    public static Command CreateRoom() =>
        new("room", "Keep the lab's rooms, with their gravity.")
        {
            Lookup.List("List rooms, newest first.").Calling(ListRoomsAsync),
            new RequestCommand("set", "Add a room, or change its gravity.")
                .Argument("NAME", "Its name.")
                .Option("--gravity", "gravity.measuredMS2", "Measured gravity, in m/s².")
                .Option("--half-width", "gravity.halfWidthMS2", "Its half-width.")
                .Option("--city", "gravity.city", "Instead, a city of the regulations' table, in Chinese.")
                .Option("--latitude", "gravity.latitudeDeg", "Instead, the latitude in degrees.")
                .Option("--altitude", "gravity.altitudeM", "The altitude in m, with --latitude.")
                .Calling(SetRoomAsync),
        };

    private static async Task<Answer> ListWeightSetsAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.WeightSets.ListWeightSetsAsync(
            form.Into(new ListWeightSetsRequest { Query = form["QUERY"] })
        );
        return new(page, report =>
            report.List("weights.list", page.WeightSets.Select(set => set.Details), Cells, page.NextPageToken)
        );
    }

    private static async Task<Answer> SetWeightSetAsync(GivenOptions form, CalibrationClient client)
    {
        var details = Origins.Read<WeightSetDetails>(form["FILE"]);
        if (form["--standard"].Length > 0)
        {
            details.StandardId = (await client.StandardAsync(form["--standard"])).Id;
        }

        return Show(
            await client.WeightSets.SetWeightSetAsync(form.Into(new SetWeightSetRequest { Details = details }))
        );
    }

    private static async Task<Answer> ListRoomsAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Rooms.ListRoomsAsync(form.Into(new ListRoomsRequest { Query = form["QUERY"] }));
        return new(page, report => report.List("room.list", page.Rooms, Cells, page.NextPageToken));
    }

    private static async Task<Answer> SetRoomAsync(GivenOptions form, CalibrationClient client)
    {
        var room = await client.Rooms.SetRoomAsync(form.Into(new SetRoomRequest { Name = form["NAME"] }));
        return new(room, report => report.List("room.list", [room], Cells));
    }

    private static Answer Show(RegisteredWeightSet set) =>
        new(set, report =>
            report
                .Line(
                    Shown.Joined(
                        "  ",
                        set.Details.Name,
                        set.Details.Serial,
                        set.Details.Certificate,
                        set.Details.ValidUntil
                    )
                )
                .Facts("weights.facts", set.AuxiliaryId)
                .Section("weights.pieces", set.Details.Weights, weight => Cells(weight, set.Details.Unit))
        );

    private static string[] Cells(Room room) => [room.Name, Figure.Short(room.GravityMS2, 7), room.Gravity.City];

    private static string[] Cells(WeightSetDetails set) =>
        [set.Serial, set.Name, Shown.Number(set.Weights.Count), set.Certificate, set.ValidUntil];

    private static string[] Cells(Weight weight, string unit) =>
        [
            weight.Id,
            weight switch
            {
                { HasNominalPressure: true } => $"{Shown.Number(weight.NominalPressure)} {unit}",
                { HasNominalMassKg: true } => $"{Shown.Number(weight.NominalMassKg)} kg",
                _ => "",
            },
            weight.HasMassKg ? Shown.Number(weight.MassKg) : "",
            weight.HasConventionalMassKg ? Shown.Number(weight.ConventionalMassKg) : "",
            weight.HasDensityKgM3 ? Shown.Number(weight.DensityKgM3) : "",
        ];
}
