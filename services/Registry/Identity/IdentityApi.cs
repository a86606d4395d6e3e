using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using Calibration.Registry.Identity.Sessions;
using Grpc.Core;

namespace Calibration.Registry.Identity;

internal sealed class IdentityApi(
    Journal journal,
    Setup setup,
    SignIns signIns,
    OutsideFlows flows,
    Accounts accounts,
    AccountCredentials credentials,
    KeyIssue keys
) : IdentityService.IdentityServiceBase
{
    public override Task<SetupState> GetSetupState(GetSetupStateRequest request, ServerCallContext context) =>
        setup.StateAsync();

    public override Task<SetUpResponse> SetUp(SetUpRequest request, ServerCallContext context) =>
        setup.RunAsync(request);

    public override Task<SetupState> RenameInstitute(RenameInstituteRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => setup.RenameAsync(work, request));

    public override Task<Session> SignIn(SignInRequest request, ServerCallContext context) =>
        signIns.BeginAsync(request, context.CancellationToken);

    public override Task<Session> SwitchLab(SwitchLabRequest request, ServerCallContext context) =>
        signIns.SwitchAsync(context.InPerson(), request.LabId);

    public override Task<SignOutResponse> SignOut(SignOutRequest request, ServerCallContext context) =>
        signIns.EndAsync(context.InPerson());

    public override Task<Session> WhoAmI(WhoAmIRequest request, ServerCallContext context) =>
        signIns.DescribeAsync(context.Caller());

    public override Task<Person> ChangePassword(ChangePasswordRequest request, ServerCallContext context) =>
        credentials.ChangePasswordAsync(request, context);

    public override Task<OutsideFlow> BeginOutsideFlow(BeginOutsideFlowRequest request, ServerCallContext context) =>
        flows.BeginAsync();

    public override Task<FinishOutsideFlowResponse> FinishOutsideFlow(
        FinishOutsideFlowRequest request,
        ServerCallContext context
    ) => flows.FinishAsync(request);

    public override Task<Lab> CreateLab(CreateLabRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => LabChanges.CreateAsync(work, request));

    public override Task<Lab> ChangeLab(ChangeLabRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => LabChanges.ChangeAsync(work, request));

    public override Task<Person> AppointLabAdministrator(
        AppointLabAdministratorRequest request,
        ServerCallContext context
    ) => journal.AdministerInstituteAsync(context, request, work => RoleChanges.AppointAsync(work, request));

    public override Task<ListLabsResponse> ListLabs(ListLabsRequest request, ServerCallContext context) =>
        journal.ListLabsAsync(request);

    public override Task<Person> CreatePerson(CreatePersonRequest request, ServerCallContext context) =>
        accounts.CreateAsync(request, context);

    public override Task<Person> ChangePerson(ChangePersonRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => Accounts.ChangeAsync(work, request));

    public override Task<Person> SetPersonDisabled(SetPersonDisabledRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => Accounts.SetDisabledAsync(work, request));

    public override Task<Person> SetInstituteAdministrator(
        SetInstituteAdministratorRequest request,
        ServerCallContext context
    ) => journal.AdministerInstituteAsync(context, request, work => Accounts.SetAdministratorAsync(work, request));

    public override Task<Person> ResetPassword(ResetPasswordRequest request, ServerCallContext context) =>
        credentials.ResetPasswordAsync(request, context);

    public override Task<Person> LinkOutsideAccount(LinkOutsideAccountRequest request, ServerCallContext context) =>
        journal.AdministerInstituteAsync(context, request, work => credentials.LinkAsync(work, request));

    public override async Task<Person> GetPerson(GetPersonRequest request, ServerCallContext context) =>
        (await journal.PersonAsync(request.PersonId)).ToMessage();

    public override Task<ListPeopleResponse> ListPeople(ListPeopleRequest request, ServerCallContext context) =>
        journal.ListPeopleAsync(request);

    public override Task<AccessHistory> GetPersonHistory(GetPersonRequest request, ServerCallContext context) =>
        journal.PersonHistoryAsync(request.PersonId);

    public override Task<Member> SetRoles(SetRolesRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work => RoleChanges.SetAsync(work, context.Caller().Lab, request));

    public override Task<Member> GrantAuthorisations(GrantAuthorisationsRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work =>
            AuthorisationChanges.GrantAsync(work, context.Caller().Lab, request)
        );

    public override Task<Member> WithdrawAuthorisation(
        WithdrawAuthorisationRequest request,
        ServerCallContext context
    ) => journal.AdministerLabAsync(context, request, work => AuthorisationChanges.WithdrawAsync(work, request));

    public override async Task<Member> GetMember(GetMemberRequest request, ServerCallContext context) =>
        (await journal.MemberAsync(context.LabId(), request.PersonId)).ToMessage();

    public override Task<ListMembersResponse> ListMembers(ListMembersRequest request, ServerCallContext context) =>
        journal.ListMembersAsync(context.LabId(), request);

    public override Task<AccessHistory> GetMemberHistory(GetMemberRequest request, ServerCallContext context) =>
        journal.MemberHistoryAsync(context.LabId(), request.PersonId);

    public override Task<CreateKeyResponse> CreateKey(CreateKeyRequest request, ServerCallContext context) =>
        keys.CreateAsync(request, context);

    public override Task<IntegrationKey> RevokeKey(RevokeKeyRequest request, ServerCallContext context) =>
        journal.AdministerLabAsync(context, request, work =>
            KeyRevocation.RevokeAsync(work, context.Caller(), request)
        );

    public override Task<ListKeysResponse> ListKeys(ListKeysRequest request, ServerCallContext context) =>
        journal.ListKeysAsync(context.Caller(), request);
}
