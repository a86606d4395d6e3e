using System.CommandLine;
using Calibration.Bench.Simulators;
using Calibration.Cli.Reports;

namespace Calibration.Cli.Bench;

/// <summary><c>calib bench</c>: its arguments, and the commands beneath it.</summary>
internal sealed class BenchCommand
{
    private readonly Option<string[]> verification = new("--verification", "-v")
    {
        Description =
            "The id of an open verification, which gets the readings. Repeat it for instruments that share a manifold.",
        HelpName = "ID",
    };
    private readonly Option<string> batch = new("--batch")
    {
        Description = "The id of a batch, whose open verifications share a manifold.",
        HelpName = "ID",
    };
    private readonly Option<string> record = new("--record")
    {
        Description = "Instead of a verification, a record file that lacks its readings. No server is needed.",
        HelpName = "FILE",
    };
    private readonly Option<string> setup = new("--setup")
    {
        Description = "The file that names the bench's instruments and where they are.",
        HelpName = "FILE",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "Write the finished record to this .json, .xlsx or .csv file.",
        HelpName = "FILE",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file of --out if it exists." };
    private readonly Option<string> points = new("--points")
    {
        Description = "Pressures instead of the planned ones, in the record's unit: 0,25,50,75,100.",
        HelpName = "LIST",
    };
    private readonly Option<int?> cycles = new("--cycles")
    {
        Description = "A series' cycles instead of the planned number, from 1 to 20.",
        HelpName = "N",
    };
    private readonly Option<bool> asFound = new("--as-found")
    {
        Description = "Take the readings before an adjustment.",
    };
    private readonly Option<string[]> again = new("--again")
    {
        Description = "A point to measure again: UP:40, or 2:DOWN:40 with its cycle. May be repeated.",
        HelpName = "POINT",
    };
    private readonly Option<string> reason = new("--reason")
    {
        Description = "Why those points are measured again.",
        HelpName = "TEXT",
    };
    private readonly Option<bool> simulate = new("--simulate")
    {
        Description = "Run against simulated instruments and a simulated operator. The record says so.",
    };
    private readonly Option<string> example = new Option<string>("--example")
    {
        Description = $"What --simulate measures if no record is named; by default a {SimulatedBench.Examples[^1]}.",
    }.AcceptOnlyFromAmong([.. SimulatedBench.Examples]);
    private readonly Option<int?> speed = new("--speed")
    {
        Description = "How many times faster than life a simulation runs; by default as fast as it can.",
        HelpName = "N",
    };

    public Command Create()
    {
        var spool = SpoolCommands.FolderOption();
        var command = new Command(
            "bench",
            "Take readings at the bench. "
                + "Exit status: 0 finished and delivered, 1 stopped or not all delivered, 2 refused, 3 vent not confirmed."
        )
        {
            verification,
            batch,
            record,
            setup,
            output,
            force,
            points,
            cycles,
            asFound,
            again,
            reason,
            simulate,
            example,
            speed,
            spool,
            CheckCommand.Create(),
            SpoolCommands.CreateList(),
            SpoolCommands.CreateSend(),
        };
        return Report.Printing(command, line =>
            Terminal.Run(line, terminal => new BenchWork(Read(line, spool), terminal).Run())
        );
    }

    private BenchRequest Read(ParseResult line, Option<string> spool) =>
        new()
        {
            VerificationIds = line.GetValue(verification) ?? [],
            BatchId = line.GetValue(batch),
            RecordFile = line.GetValue(record),
            SetupFile = line.GetValue(setup),
            OutFile = line.GetValue(output),
            Force = line.GetValue(force),
            Points = line.GetValue(points),
            Cycles = line.GetValue(cycles),
            AsFound = line.GetValue(asFound),
            Again = line.GetValue(again) ?? [],
            Reason = line.GetValue(reason),
            Simulate = line.GetValue(simulate),
            Example = line.GetValue(example),
            Speed = line.GetValue(speed),
            SpoolFolder = line.GetValue(spool),
        };
}
