using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>A message of the record that is being read. It comes to be only when something is put in it, so empty boxes leave nothing behind.</summary>
internal sealed class Part
{
    private readonly Dictionary<(FieldDescriptor, int), Part> children = [];
    private readonly Part? parent;
    private readonly FieldDescriptor? step;
    private IMessage? message;
    private int? index;

    public Part(IMessage root) => message = root;

    private Part(Part parent, FieldDescriptor step) => (this.parent, this.step) = (parent, step);

    /// <summary>Its JSON path; null inside an element of a list that never came to be.</summary>
    public string? Path =>
        parent is null ? ""
        : !step!.IsRepeated ? parent.PathOf(step)
        : index is null ? null
        : $"{parent.PathOf(step)}[{index}]";

    public string? PathOf(FieldDescriptor field) =>
        Path switch
        {
            null => null,
            "" => field.JsonName,
            var path => $"{path}.{field.JsonName}",
        };

    /// <summary>The part that some steps lead to. In a list, each number stands for one element.</summary>
    public Part Under(IEnumerable<FieldDescriptor> steps, int number) => steps.Aggregate(this, (part, field) =>
        {
            var key = (field, field.IsRepeated ? number : 0);
            return part.children.TryGetValue(key, out var child) ? child : part.children[key] = new(part, field);
        });

    public IMessage Create()
    {
        if (message is null)
        {
            var owner = parent!.Create();
            message = step!.MessageType.Parser.ParseFrom(ReadOnlySpan<byte>.Empty);
            if (step.IsRepeated)
            {
                index = ((IList)step.Accessor.GetValue(owner)).Add(message);
            }
            else
            {
                step.Accessor.SetValue(owner, message);
            }
        }

        return message;
    }
}
