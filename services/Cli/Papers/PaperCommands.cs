using System.CommandLine;
using Calibration.Cli.Registering;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Cli.Papers;

/// <summary><c>calib paper</c>.</summary>
internal static class PaperCommands
{
    public static Command Create() =>
        new("paper", "Save receipts, labels, stickers, an order's certificates and recall notices.")
        {
            OfOrder("receipt", "Save an order's receipt.")
                .Saving((given, client) => client.Papers.GetOrderReceiptAsync(new() { OrderId = given["ORDER"] })),
            OfOrder("labels", "Save the bar-coded labels of an order's items.")
                .Items()
                .Stock()
                .Saving(
                    (given, client) =>
                        client.Papers.GetOrderLabelsAsync(
                            given.Into(new GetOrderLabelsRequest { OrderId = given["ORDER"] })
                        )
                ),
            new RequestCommand("stickers", "Save the stickers (合格证) of an order's passed verifications.")
                .Argument("ORDER", "Its number or id.", optional: true)
                .Option("--document", "document", "One certificate's number, in place of an order.")
                .Items()
                .Stock()
                .Saving(
                    (given, client) =>
                        client.Papers.GetStickersAsync(given.Into(new GetStickersRequest { OrderId = given["ORDER"] }))
                ),
            OfOrder("certificates", "Save an order's certificates as one file.")
                .Items()
                .Option(
                    "--as",
                    "packing",
                    "zip (the default), which keeps the electronic seals; print; or print-two-sided."
                )
                .Saving(
                    (given, client) =>
                        client.Papers.GetOrderCertificatesAsync(
                            given.Into(new GetOrderCertificatesRequest { OrderId = given["ORDER"] })
                        )
                ),
            new RequestCommand("notices", "Save a recall's notices, a letter for each customer.")
                .Argument("RECALL", "Its id.")
                .Option("--customer", "", "Only this customer's.")
                .Saving(
                    async (given, client) =>
                        await client.Papers.GetRecallNoticesAsync(
                            new()
                            {
                                RecallId = given["RECALL"],
                                CustomerId = await client.CustomerIdAsync(given["--customer"]),
                            }
                        )
                ),
        };

    public static RequestCommand OfOrder(string name, string description) =>
        new RequestCommand(name, description).Argument("ORDER", "Its number or id.");

    private static RequestCommand Items(this RequestCommand command) =>
        command.Option("--items", "itemIds", "Only these slip numbers, with commas between them.");

    private static RequestCommand Stock(this RequestCommand command) =>
        command
            .Option("--stock", "stock", "roll (the default), of 60 × 40 mm; or a4, with 21 to a sheet.")
            .Option("--skip", "skip", "How many labels of the first A4 sheet have been used already.");

    private static Command Saving(
        this RequestCommand command,
        Func<GivenOptions, CalibrationClient, AsyncUnaryCall<FileContent>> fetch
    ) => command.Saving((given, client) => fetch(given, client).ResponseAsync);

    private static Command Saving(
        this RequestCommand command,
        Func<GivenOptions, CalibrationClient, Task<FileContent>> fetch
    ) =>
        command
            .Option("--out", "", "The file to write; by default one in this folder, named after what it holds.")
            .Calling(
                async (given, client) =>
                {
                    var file = await fetch(given, client);
                    var path = given["--out"] is { Length: > 0 } chosen ? chosen : Path.GetFileName(file.Name);
                    SavedFiles.Save(path, file.Content.ToByteArray());
                    return new(new FileContent { Name = path, MediaType = file.MediaType }, report =>
                        report.Line(path)
                    );
                }
            );
}
