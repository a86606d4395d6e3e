using Calibration.Certification.Numbers;
using Calibration.Certification.Settings;
using Calibration.Contracts.Walking;
using Calibration.Documents;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Certification.Issues;

internal sealed class SetDocumentSettingsValidator : AbstractValidator<SetDocumentSettingsRequest>
{
    public SetDocumentSettingsValidator()
    {
        RuleFor(request => request.Settings).Required();
        When(
            request => request.Settings is not null,
            () =>
            {
                RuleFor(request => request.Settings.Issuer).AtMost(100);
                RuleFor(request => request.Settings.IssuerEn).AtMost(200);
                RuleFor(request => request.Settings.Authorisation).AtMost(100);
                RuleFor(request => request.Settings.Address).AtMost(200);
                RuleFor(request => request.Settings.Phone).AtMost(100);

                RuleFor(request => request.Settings.NumberPattern)
                    .Must(text => NumberPattern.Parse(text) is not null)
                    .Because(Texts.Get("fault.pattern", NumberPattern.LongestPattern));
            }
        );
    }
}

internal static class SetDocumentSettingsDecision
{
    /// <summary>Refuses what cannot be printed, and converts the pictures.</summary>
    public static DocumentSettings Printable(DocumentSettings sent)
    {
        var settings = sent.Clone();
        foreach (var (field, value) in sent.GivenFields())
        {
            var name = "settings." + field.JsonName;
            if (value is string text)
            {
                Printing.Check(() => DocumentWriter.CheckText(text, name), StatusCode.InvalidArgument);
            }
            else if (value is ByteString picture)
            {
                field.PutIn(settings, UploadedPictures.Convert(picture, name));
            }
        }

        return settings;
    }

    /// <summary>A client that knows of no accreditation mark leaves it as it is.</summary>
    public static SettingsChanged[] Decide(DocumentSettings wanted, LabSettings present)
    {
        var texts = new DocumentSettings(wanted)
        {
            Logo = ByteString.Empty,
            Seal = ByteString.Empty,
            SealSha256 = "",
        };
        texts.ClearAccreditationMark();
        var mark = wanted.HasAccreditationMark
            ? UploadedPictures.HashOf(wanted.AccreditationMark)
            : present.Latest.AccreditationMarkSha256;
        var changed = new SettingsChanged(
            texts,
            UploadedPictures.HashOf(wanted.Logo),
            UploadedPictures.HashOf(wanted.Seal),
            mark
        );
        return changed == present.Latest ? [] : [changed];
    }
}

internal sealed partial class DocumentApi
{
    public override async Task<DocumentSettings> GetDocumentSettings(
        GetDocumentSettingsRequest request,
        ServerCallContext context
    ) => await (await LabSettings.ReadAsync(journal, context.LabId())).WithPicturesAsync(journal, context.LabId());

    public override Task<DocumentSettings> SetDocumentSettings(
        SetDocumentSettingsRequest request,
        ServerCallContext context
    ) =>
        journal.WriteAsync(
            context,
            request,
            prepare: () => Task.FromResult(SetDocumentSettingsDecision.Printable(request.Settings)),
            decide: async (work, wanted) =>
            {
                var stream = await LabSettings.LockAsync(work);
                var present = stream.State ?? LabSettings.Default;
                stream.Append(SetDocumentSettingsDecision.Decide(wanted, present));
                UploadedPictures.Keep(work, wanted.Logo, wanted.Seal, wanted.AccreditationMark);

                var answer = new DocumentSettings(wanted) { SealSha256 = present.SealKey ?? "" };
                if (!wanted.HasAccreditationMark && present.Latest.AccreditationMarkSha256 is { } mark)
                {
                    answer.AccreditationMark = await LabSettings.PictureAsync(journal, work.Lab, mark);
                }

                return answer;
            }
        );
}
