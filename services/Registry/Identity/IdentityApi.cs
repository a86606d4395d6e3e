using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using Calibration.Registry.Identity.Sessions;
using Grpc.Core;

namespace Calibration.Registry.Identity;

/// <summary>Leads each call to its use case, which is the file of the same name.</summary>
internal sealed class IdentityApi(
    Journal journal,
    SignIns signIns,
    Standings standings,
    Passwords passwords,
    OutsideProvider provider,
    OutsideFlows flows,
    KeyRing keyRing,
    Tokens tokens
) : IdentityService.IdentityServiceBase
{
    public override async Task<SetupState> GetSetupState(GetSetupStateRequest request, ServerCallContext context) =>
        Describe((await journal.ReadAsync<InstituteState>(Journal.Institute, InstituteState.StreamId)).State);

    public override Task<SetUpResponse> SetUp(SetUpRequest request, ServerCallContext context) =>
        Labs.SetUp.RunAsync(journal, passwords, keyRing.SetupCode, request);

    public override Task<SetupState> RenameInstitute(RenameInstituteRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, async work =>
            Describe(await Labs.RenameInstitute.RunAsync(work, request))
        );

    public override Task<Session> SignIn(SignInRequest request, ServerCallContext context) =>
        signIns.BeginAsync(request, context.CancellationToken);

    public override Task<Session> SwitchLab(SwitchLabRequest request, ServerCallContext context) =>
        signIns.SwitchAsync(context.InPerson(), request.LabId);

    public override Task<SignOutResponse> SignOut(SignOutRequest request, ServerCallContext context) =>
        signIns.EndAsync(context.InPerson());

    public override Task<Session> WhoAmI(WhoAmIRequest request, ServerCallContext context) =>
        signIns.DescribeAsync(context.Caller());

    public override Task<Person> ChangePassword(ChangePasswordRequest request, ServerCallContext context) =>
        People.ChangePassword.RunAsync(journal, passwords, context.InPerson(), request);

    public override Task<OutsideFlow> BeginOutsideFlow(BeginOutsideFlowRequest request, ServerCallContext context) =>
        flows.BeginAsync();

    public override Task<FinishOutsideFlowResponse> FinishOutsideFlow(
        FinishOutsideFlowRequest request,
        ServerCallContext context
    ) => flows.FinishAsync(request);

    public override Task<Lab> CreateLab(CreateLabRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => Labs.CreateLab.RunAsync(work, request));

    public override Task<Lab> ChangeLab(ChangeLabRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => Labs.ChangeLab.RunAsync(work, request));

    public override Task<Person> AppointLabAdministrator(
        AppointLabAdministratorRequest request,
        ServerCallContext context
    ) =>
        journal.AdministerInstituteAsync(context, request, work =>
            Members.AppointLabAdministrator.RunAsync(work, request)
        );

    public override Task<ListLabsResponse> ListLabs(ListLabsRequest request, ServerCallContext context) =>
        journal.ListLabsAsync(request);

    public override async Task<Person> CreatePerson(CreatePersonRequest request, ServerCallContext context)
    {
        provider.RequireFor(request.OutsideId);
        var hash =
            request.OutsideId.Length > 0
                ? null
                : await passwords.HashAsync(request.Password, request.Login, "password");
        return await journal.AdministerInstituteAsync(context, request, work =>
            People.CreatePerson.RunAsync(work, request, hash)
        );
    }

    public override Task<Person> ChangePerson(ChangePersonRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => People.ChangePerson.RunAsync(work, request));

    public override Task<Person> SetPersonDisabled(SetPersonDisabledRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => People.SetPersonDisabled.RunAsync(work, request));

    public override Task<Person> SetInstituteAdministrator(
        SetInstituteAdministratorRequest request,
        ServerCallContext context
    ) =>
        journal.AdministerInstituteAsync(context, request, work =>
            People.SetInstituteAdministrator.RunAsync(work, request)
        );

    public override async Task<Person> ResetPassword(ResetPasswordRequest request, ServerCallContext context)
    {
        var person = await journal.PersonAsync(request.PersonId);
        var hash = await passwords.HashAsync(request.Password, person.Login, "password");
        return await journal.AdministerInstituteAsync(context, request, work =>
            People.ResetPassword.RunAsync(work, passwords, person.Id, hash)
        );
    }

    public override Task<Person> LinkOutsideAccount(LinkOutsideAccountRequest request, ServerCallContext context)
    {
        provider.RequireFor(request.OutsideId);
        return journal.AdministerInstituteAsync(context, request, work =>
            People.LinkOutsideAccount.RunAsync(work, request)
        );
    }

    public override async Task<Person> GetPerson(GetPersonRequest request, ServerCallContext context) =>
        (await journal.PersonAsync(request.PersonId)).ToMessage();

    public override Task<ListPeopleResponse> ListPeople(ListPeopleRequest request, ServerCallContext context) =>
        journal.ListPeopleAsync(request);

    public override Task<AccessHistory> GetPersonHistory(GetPersonRequest request, ServerCallContext context) =>
        journal.PersonHistoryAsync(request.PersonId);

    public override Task<Member> SetRoles(SetRolesRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work =>
            Members.SetRoles.RunAsync(work, context.Caller().Lab, request)
        );

    public override Task<Member> GrantAuthorisations(GrantAuthorisationsRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work =>
            Members.GrantAuthorisations.RunAsync(work, context.Caller().Lab, request)
        );

    public override Task<Member> WithdrawAuthorisation(
        WithdrawAuthorisationRequest request,
        ServerCallContext context
    ) => journal.AdministerLabAsync(context, request, work => Members.WithdrawAuthorisation.RunAsync(work, request));

    public override async Task<Member> GetMember(GetMemberRequest request, ServerCallContext context) =>
        (await journal.MemberAsync(context.LabId(), request.PersonId)).ToMessage();

    public override Task<ListMembersResponse> ListMembers(ListMembersRequest request, ServerCallContext context) =>
        journal.ListMembersAsync(context.LabId(), request);

    public override Task<AccessHistory> GetMemberHistory(GetMemberRequest request, ServerCallContext context) =>
        journal.MemberHistoryAsync(context.LabId(), request.PersonId);

    public override async Task<CreateKeyResponse> CreateKey(CreateKeyRequest request, ServerCallContext context)
    {
        var caller = context.InPerson();
        var key = await journal.AdministerLabAsync(context, request, work =>
            Keys.CreateKey.RunAsync(work, caller, request)
        );
        return new() { Key = key, Token = await Keys.CreateKey.TokenAsync(key, caller, standings, tokens) };
    }

    public override Task<IntegrationKey> RevokeKey(RevokeKeyRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work => Keys.RevokeKey.RunAsync(work, context.Caller(), request));

    public override Task<ListKeysResponse> ListKeys(ListKeysRequest request, ServerCallContext context) =>
        journal.ListKeysAsync(context.Caller(), request);

    private SetupState Describe(InstituteState? institute) =>
        new()
        {
            SetUp = institute is not null,
            Institute = institute?.Name ?? "",
            InstituteEn = institute?.NameEn ?? "",
            OutsideIssuer = provider.Issuer,
        };
}
