using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Forms;

/// <summary>Makes a procedure's sections a whole form. A field that is added to the record thus has a box without more ado.</summary>
internal sealed class FormCompletion
{
    private readonly ProcedureInfo procedure;
    private readonly ILookup<string, FieldPath> unlisted;

    private FormCompletion(ProcedureInfo procedure, RecordForm listed)
    {
        this.procedure = procedure;
        var placed = listed.Boxes.SelectMany(PlacedBy).Select(path => path.WithoutElements()).ToHashSet();
        var sections = listed.AllSections.ToList();
        unlisted = Record
            .Descriptor.Fields.InDeclarationOrder()
            .Where(field => field.RealContainingOneof is null || field == procedure.Body)
            .Where(field => field.FieldNumber != Record.DefinitionFieldNumber)
            .SelectMany(field => FieldPath.Root.Then(field).LeafPaths())
            .Where(path => !placed.Contains(path))
            .ToLookup(path => sections.Where(it => path.IsWithin(it.Home)).MaxBy(it => it.Home.Steps.Length)!.Id);
    }

    public static RecordForm Complete(ProcedureInfo procedure, IReadOnlyList<FormSection> sections)
    {
        var listed = new RecordForm(procedure, TitleOf(procedure), sections);
        var completion = new FormCompletion(procedure, listed);
        return listed with { Sections = [.. sections.Select(completion.Complete)] };
    }

    public static Text TitleOf(ProcedureInfo procedure) =>
        FormTexts.Get(procedure.IsCalibration ? "form.calibration" : "form.verification", procedure.Name);

    // A box in an element that is named by its keys stands for those keys too.
    private static IEnumerable<FieldPath> PlacedBy(FormBox box) =>
        [
            .. box.Path.LeafPaths(),
            box.Bound?.Path ?? box.Path,
            .. box.Path.Parent.Steps is [.., { Keys: { } keys }]
                ? keys.Descriptor.KeyFields().Select(box.Path.Parent.Then)
                : [],
        ];

    private FormSection Complete(FormSection section)
    {
        var listed = section.Boxes.SelectMany(box => box.Path.LeafPaths().Select(leaf => box with { Path = leaf }));
        var boxes = listed
            .Select(box => Labelled(box, section, isListed: true))
            .Concat(unlisted[section.Id].Select(path => Labelled(new(path, FormNeed.Rare), section, isListed: false)))
            .OrderBy(box => box.Field == box.Field.ContainingType.SupersededField());
        var whole = section with { Title = Worded(section.Title), Boxes = [.. boxes] };
        return whole is FormGroup group
            ? group with
            {
                Tables = [.. group.Tables.Select(Complete).Cast<FormTable>()],
            }
            : whole;
    }

    // "Appearance", and not "Transmitter: Appearance: Conforms".
    private FormBox Labelled(FormBox box, FormSection section, bool isListed)
    {
        if (box.Label != FormTexts.None)
        {
            return box;
        }

        var spoken = box
            .Path.Steps.Skip(box.Path.SharedSteps(section.Home))
            .Select(step => step.Field)
            .Where(field => field.RealContainingOneof is null && field != Check.Descriptor.Fields[Check.OkFieldNumber])
            .ToList();
        var shortPath = string.Join('.', spoken.Select(field => field.JsonName));
        var names = spoken.ConvertAll(Glossary.Field);
        var composed = new Text(
            string.Join(": ", names.Select(name => name.English)),
            string.Concat(names.Select(name => name.Chinese))
        );
        return box with
        {
            Label = Worded((isListed ? FormTexts.Find("form.label." + shortPath) : null) ?? composed),
            OtherLabels =
            [
                shortPath,
                composed.English,
                composed.Chinese,
                .. FormTexts.All("form.label." + shortPath),
                .. FormTexts.All("form.synonym." + shortPath),
            ],
        };
    }

    private Text Worded(Text text) => procedure.IsCalibration ? FormTexts.ForCalibration(text) : text;
}
