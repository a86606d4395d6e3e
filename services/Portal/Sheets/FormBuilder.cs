using System.Collections;
using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>Lays a record out by its form. One that is only read shows nothing that is empty. Use each instance once.</summary>
/// <param name="judged">The record that the evaluation is of.</param>
/// <param name="tables">The tables' rows, which outlast one laying out.</param>
/// <param name="skeleton">The plan's points and values; null for a record that is only read.</param>
internal sealed partial class FormBuilder(
    Sheet sheet,
    Sheet judged,
    Evaluation? evaluation,
    Record? skeleton,
    Dictionary<string, Table> tables,
    Language language
)
{
    private static readonly string[] FromRegister = ["procedure", "kind", "instrument", "standard", "meter"];

    private readonly Names names = new(sheet.Record, language);
    private readonly Address body = Address.Root.Then(new Step(Procedures.Of(sheet.Record).Body));
    private readonly HashSet<string> placed = [];
    private readonly List<Section> sections = [];

    private bool Editable => skeleton is not null;

    public IReadOnlyList<Section> Build()
    {
        foreach (var part in Forms.Of(sheet.Record))
        {
            var address = body.Then(part.Path);
            switch (part)
            {
                case Boxes boxes:
                    Add(
                        boxes.Title + address.Id,
                        boxes.Title.Length > 0 ? names.Say(boxes.Title) : names.Of(address.Field),
                        address,
                        boxes.Fields.Split(' ').Select(field => Listed(address, field)),
                        boxes.Rare ? Folding.UnlessFilled : Folding.Never
                    );
                    break;
                case Listing listing:
                    AddTable(address, listing);
                    break;
                case Each each:
                    AddEach(address, each);
                    break;
            }
        }

        var rest = Record
            .Descriptor.Enterable()
            .Where(field =>
                !FromRegister.Contains(field.JsonName) && (field.RealContainingOneof is null || field == body.Field)
            );
        Add(
            "more",
            names.Say("sheet.more"),
            Address.Root,
            [.. rest.Select(field => (Address.Root.Then(new Step(field)), 1))],
            Folding.ByBox
        );
        return sections;
    }

    private static (Address, int) Listed(Address within, string field) =>
        field.Split('*') is var words && words[0].StartsWith('/')
            ? (Address.Root.Then(words[0][1..]), Count(words))
            : (within.Then(words[0]), Count(words));

    private static int Count(string[] words) =>
        words is [_, var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 1;

    private void Add(
        string id,
        string title,
        Address within,
        IEnumerable<(Address Address, int Count)> fields,
        Folding folding
    )
    {
        var position = sections.Count;
        List<Box> boxes =
        [
            .. fields
                .SelectMany(field => Leaves(field.Address).Select(leaf => BoxAt(leaf, within, field.Count)))
                .Where(box => box.Cells.Count > 0),
        ];
        if (boxes.Count > 0)
        {
            sections.Insert(position, new BoxSection(id, title, boxes, folding));
        }
    }

    /// <summary>The values at or below a place that have no box or column yet. A list of readings that no form lists becomes a table.</summary>
    private List<Address> Leaves(Address address)
    {
        if (address.Field.FieldType != FieldType.Message)
        {
            return placed.Add(address.Id) ? [address] : [];
        }

        if (address.Field.IsRepeated && address.Message.Keys().Length > 0)
        {
            if (!placed.Contains(address.Id))
            {
                AddTable(address, new("", "")).AllColumns = true;
            }

            return [];
        }

        var elements = address.Field.IsRepeated
            ? Enumerable.Range(0, sheet.Count(address) + 1).Select(nth => address.At(null, nth))
            : [address];
        return
        [
            .. elements.SelectMany(element =>
                element.Message.Enterable().SelectMany(field => Leaves(element.Then(new Step(field))))
            ),
        ];
    }

    private Box BoxAt(Address address, Address within, int least)
    {
        var steps = address
            .Steps.Skip(address.Id.StartsWith(within.Id + ".", StringComparison.Ordinal) ? within.Steps.Length : 0)
            .ToList();

        // "Appearance", and not "Appearance · Conforms".
        var label = names.Of(address.Field.JsonName == "ok" ? steps[..^1] : steps);
        var count = address.Field.IsRepeated ? Math.Max(least, sheet.Count(address) + 1) : 1;
        var cells = Enumerable
            .Range(0, count)
            .Select(nth =>
                address.Field.IsRepeated
                    ? CellAt(address.At(null, nth), count > 1 || nth > 0 ? $"{label} ({nth + 1})" : label)
                    : CellAt(address, label)
            );
        var isLong = least > 2 || address.Field.Name is "remarks" or "on_site_evaluation";
        return new(
            label,
            address.Field.ContainingType == MeasuringRange.Descriptor ? "" : names.Unit(address.Field),
            [.. cells.Where(cell => Editable || cell.Text.Length > 0)],
            isLong
        );
    }

    private Cell CellAt(Address address, string label) =>
        new(address.Id, address.Field, address, label, names.Value(sheet.ValueAt(address), address.Field))
        {
            Suggested =
                sheet.ValueAt(address) is null && !address.Steps.Any(step => step.Field.IsRepeated)
                    ? Planned(address)
                    : null,
        };

    /// <summary>What the plan has at a place. A list comes whole.</summary>
    private object? Planned(Address address) =>
        address.Steps.Aggregate((object?)skeleton, (owner, step) =>
            (owner is IMessage message ? step.Field.In(message) : null) switch
            {
                IList list when step.Keys is not null => list.Cast<object>()
                    .FirstOrDefault(element => RecordFields.Format(element) == RecordFields.Format(step.Keys)),
                var value => value,
            }
        );

    private List<IMessage> PlannedIn(Address list) => [.. (Planned(list) as IList)?.Cast<IMessage>() ?? []];

    private void AddEach(Address list, Each each)
    {
        placed.Add(list.Id);
        var recorded = sheet.In(list).Select(line => line.Address.Steps[^1].Keys!).ToList();
        var planned =
            recorded.Count > 0 && evaluation is { Verdict: not Verdict.Unspecified }
                ? []
                : PlannedIn(list).Select(element => RecordFields.KeysOf(element)!);

        // In the plan's order, so that a span does not move when it gets its first reading.
        var order = PlannedIn(list).ConvertAll(element => RecordFields.Format(element));
        foreach (
            var keys in recorded
                .Concat(planned)
                .DistinctBy(RecordFields.Format)
                .OrderBy(keys => (uint)order.IndexOf(RecordFields.Format(keys)))
        )
        {
            var holder = list.At(keys);
            var isEmpty =
                sheet.EntryAt(holder) is not null && each.Parts.All(part => !sheet.In(holder.Then(part.Path)).Any());
            foreach (var part in each.Parts)
            {
                AddTable(holder.Then(part.Path), part, isEmpty && !part.Rare ? holder : null);
            }
        }
    }
}
