using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.Cli.RecordFiles;

/// <summary><c>calib template</c>: a record form to fill in, blank or with an instrument's planned points.</summary>
internal sealed class TemplateCommand
{
    private readonly Argument<string> source = new("PROCEDURE|FILE")
    {
        Description =
            $"One of {string.Join(", ", Procedures.All.Select(it => it.Id).Concat(DefinitionTemplates.Ids))}, "
            + "with or without spaces and the year; the id in --definition; or a file with a record's heading, all of which is kept.",
    };

    private readonly Argument<string?> output = new("OUT")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The file to write: .xlsx, .csv or .json. By default, PROCEDURE.xlsx.",
    };
    private readonly Option<string> range = new("--range")
    {
        Description = "The instrument's range, such as 0.1~6MPa. With it, the points are planned.",
    };
    private readonly Option<string> accuracyClass = new("--class") { Description = "The instrument's accuracy class." };
    private readonly Option<string> kind = new("--kind") { Description = "first, subsequent or in-service." };
    private readonly Option<string> serial = new("--serial") { Description = "The instrument's serial number." };
    private readonly DefinitionOption definition = new();
    private readonly Option<bool> force = new("--force") { Description = "Replace OUT if it exists." };

    public Command Create() =>
        Report.Printing(
            new(
                "template",
                "Write a record form to fill in, with the planned points if the instrument is given. It is in Chinese unless --lang is en."
            )
            {
                source,
                output,
                range,
                accuracyClass,
                kind,
                serial,
                definition,
                force,
            },
            Run
        );

    private static Record Planned(Record heading)
    {
        var plan = Planner.Plan(heading);
        if (plan.Problems.Count > 0)
        {
            throw new RecordException([
                .. plan.Problems.Select(it => new RecordFault("", new(it.Message, it.MessageZh))),
            ]);
        }

        return plan.Skeleton;
    }

    private static void Set(
        IMessage message,
        int number,
        string option,
        string? typed,
        Func<string, CellValue>? parse = null
    )
    {
        var field = message.Descriptor.Fields[number];
        var value = typed is null ? default : parse?.Invoke(typed) ?? Cells.Parse(typed, field);
        if (value.Error is not null)
        {
            throw new RecordException(new RecordFault(option, value.Error));
        }

        if (value.Value is not null)
        {
            field.Accessor.SetValue(message, value.Value);
        }
    }

    private Answer Run(ParseResult line)
    {
        var name = line.GetRequiredValue(source);
        var defined = definition.Heading(line);
        var isFile = name != defined?.Procedure && (File.Exists(name) || Path.HasExtension(name));
        var opened = isFile
            ? Origins.InFile(name, () => RecordFile.Open(name, defined?.Definition))
            : new(defined ?? new(), new Dictionary<string, string>());
        var (heading, instrument) = (opened.Record, opened.Record.Instrument ??= new());
        Set(
            heading,
            Record.ProcedureFieldNumber,
            source.Name,
            isFile ? null : name,
            defined is null ? null : id => new(id, null)
        );
        Set(heading, Record.KindFieldNumber, kind.Name, line.GetValue(kind));
        Set(instrument, Device.RangeFieldNumber, range.Name, line.GetValue(range), Cells.ParseRange);
        Set(instrument, Device.AccuracyClassFieldNumber, accuracyClass.Name, line.GetValue(accuracyClass));
        Set(instrument, Device.SerialFieldNumber, serial.Name, line.GetValue(serial));

        var record = (isFile, instrument.Range) switch
        {
            (true, _) => Origins.InFile(name, () => opened.Use(Planned)),
            (false, null) => heading,
            _ => ByOption(() => Planned(heading)),
        };
        var path = line.GetValue(output)
            ?? string.Concat(record.Procedure.Select(it => char.IsLetterOrDigit(it) ? it : '-')) + ".xlsx";
        var content = Origins.InFile(path, () =>
            RecordFile.Template(record, RecordFile.FormatOf(path), Saving.LanguageOf(line))
        );
        return Saving.Save(path, content, record, line.GetValue(force), opened.Notices);
    }

    private Record ByOption(Func<Record> plan)
    {
        try
        {
            return plan();
        }
        catch (RecordException refusal)
        {
            throw new RecordException([
                .. refusal.Faults.Select(fault => fault with { Field = OptionOf(fault.Field) }),
            ]);
        }
    }

    private string OptionOf(string field) =>
        field switch
        {
            "kind" => kind.Name,
            "instrument.accuracyClass" => accuracyClass.Name,
            _ => field.StartsWith("instrument.range", StringComparison.Ordinal) ? range.Name : field,
        };
}
