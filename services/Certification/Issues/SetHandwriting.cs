using Calibration.Certification.Settings;
using Grpc.Core;

namespace Calibration.Certification.Issues;

internal static class SetHandwritingDecision
{
    /// <summary>Whose handwriting it is, if the caller may set that.</summary>
    public static string PersonOf(SetHandwritingRequest request, Caller caller)
    {
        var person = request.PersonId.Length > 0 ? request.PersonId : caller.PersonId;
        if (!MayManage(caller, person))
        {
            throw Refuse.Denied("others_handwriting");
        }

        return person;
    }

    public static bool MayManage(Caller caller, string person) =>
        person == caller.PersonId || caller.Roles.Contains(Role.Administrator);

    public static HandwritingSet[] Decide(Handwriting wanted, LabSettings present)
    {
        var sha256 = UploadedPictures.HashOf(wanted.Picture);
        return sha256 == present.Handwritings.GetValueOrDefault(wanted.PersonId) ? [] : [new(wanted.PersonId, sha256)];
    }
}

internal sealed partial class DocumentApi
{
    public override Task<Handwriting> SetHandwriting(SetHandwritingRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var person = SetHandwritingDecision.PersonOf(request, context.Caller());

                // Registry refuses someone who has never been in this lab.
                await peers.ForwardAsync(ServiceNames.Registry, context, registry =>
                    new IdentityService.IdentityServiceClient(registry).GetMemberAsync(new() { PersonId = person })
                );
                return new Handwriting
                {
                    PersonId = person,
                    Picture = UploadedPictures.Convert(request.Picture, "picture"),
                };
            },
            decide: async (work, wanted) =>
            {
                var settings = await LabSettings.LockAsync(work);
                settings.Append(SetHandwritingDecision.Decide(wanted, settings.State ?? LabSettings.Default));
                UploadedPictures.Keep(work, wanted.Picture);
                return wanted;
            }
        );

    public override async Task<ListHandwritingsResponse> ListHandwritings(
        ListHandwritingsRequest request,
        ServerCallContext context
    )
    {
        var answer = new ListHandwritingsResponse();
        foreach (var (person, sha256) in (await LabSettings.ReadAsync(journal, context.LabId())).Handwritings)
        {
            if (sha256 is not null && SetHandwritingDecision.MayManage(context.Caller(), person))
            {
                var picture = await LabSettings.PictureAsync(journal, context.LabId(), sha256);
                answer.Handwritings.Add(new Handwriting { PersonId = person, Picture = picture });
            }
        }

        return answer;
    }
}
