using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Forms;

/// <summary>A titled part of a form.</summary>
/// <param name="Id">Its title is the text <c>form.section.ID</c>.</param>
/// <param name="Home">The message or list that it is of. Its labels leave out what that says already.</param>
/// <param name="Boxes">A box on a message stands for all its fields, until the form is finished.</param>
internal abstract record FormSection(string Id, FieldPath Home, IReadOnlyList<FormBox> Boxes)
{
    public Text Title { get; init; } = FormTexts.First("form.section." + Id);

    /// <summary>Every title that it is read by.</summary>
    public IEnumerable<string> Titles => FormTexts.All("form.section." + Id);

    /// <summary>A line of help for whoever fills it in. By default the text <c>form.hint.ID</c>, if there is one.</summary>
    public Text? Hint { get; init; } = FormTexts.Find("form.hint." + Id);

    /// <summary>By default that of its most needed box.</summary>
    public FormNeed Need { get; init; } = Boxes.Select(box => box.Need).DefaultIfEmpty().Max();

    /// <summary>How many steps of a box's path lead to the row or the span that holds it; 0 if the record itself does.</summary>
    public int Depth => this is FormBoxes ? 0 : Home.Steps.Length;

    /// <summary>Whether a box comes several times with numbers, being a list or inside one.</summary>
    public bool IsNumbered(FormBox box) =>
        box.Path.Steps.Skip(Depth).Any(step => step.Field.IsRepeated && !step.IsElement);
}

/// <summary>Labelled boxes.</summary>
internal sealed record FormBoxes(string Id, FieldPath Home, params IReadOnlyList<FormBox> Boxes)
    : FormSection(Id, Home, Boxes);

/// <summary>The boxes and the tables of each element of a list, such as each span.</summary>
internal sealed record FormGroup(
    string Id,
    FieldPath Home,
    IReadOnlyList<FormBox> Boxes,
    params IReadOnlyList<FormTable> Tables
) : FormSection(Id, Home, Boxes);

/// <summary>A list, with a row for each element and a column for each box.</summary>
internal sealed record FormTable(string Id, FieldPath Home, params IReadOnlyList<FormBox> Boxes)
    : FormSection(Id, Home, Boxes)
{
    public MessageDescriptor Element => Home.Field.MessageType;

    /// <summary>The names of the results that stand beside each row.</summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>Those results: by span and pressure in a table by stroke, else one for each standing element, in order.</summary>
    public Func<Evaluation, IEnumerable<ResultRow>> ResultRows { get; init; } = evaluation => evaluation.Points;

    /// <summary>What a workbook works out beside each row while it is typed.</summary>
    public FormGuide? Guide { get; init; }

    /// <summary>The fields that say which reading of a series an element is; null for another kind of list.</summary>
    public SeriesFields? Series => SeriesFields.Of(Element);

    /// <summary>Whether a column only says which reading a row is for. A row that has no more is a plan, and no reading.</summary>
    public bool IsPlanned(FormBox column) =>
        Element.SupersededField() is not null && Element.NamingFields().Contains(column.Field);
}

/// <summary>The keys of a reading in a series. Its table has a row for each pressure, with the strokes side by side.</summary>
internal sealed record SeriesFields(FieldDescriptor Cycle, FieldDescriptor Stroke, FieldDescriptor Pressure)
{
    public static SeriesFields? Of(MessageDescriptor element) =>
        element.KeyFields() is [{ Name: "cycle" } cycle, { Name: "stroke" } stroke, { Name: "pressure" } pressure]
            ? new(cycle, stroke, pressure)
            : null;
}
