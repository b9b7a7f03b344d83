AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Zeq Auth, a sign-in service whose credentials never leave the device

Parameters:
  GenesisCode:
    Type: String
    NoEcho: true
    Description: Whoever registers with this code becomes the genesis admin. Empty seats the first to register.
  Registration:
    Type: String
    Default: open
    AllowedValues: [open, invite]
    Description: Whether anyone may register, or only people who are invited.
  SecondFactor:
    Type: String
    Default: optional
    AllowedValues: [optional, admins, everyone]
    Description: Who must have a passkey or an authenticator app.
  RescueCode:
    Type: String
    Default: ""
    NoEcho: true
    AllowedPattern: "(.{16,})?"
    ConstraintDescription: must be empty, or at least 16 characters
    Description: Each value makes one more admin, who alone may suspend the genesis admin. Empty means off.
  Succession:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Let admins invite a successor for someone who is locked out. An admin can then become that person in every application, visibly.
  Providers:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Let people sign in through Google, Entra, GitHub or an OpenID provider. Admins can then let people in, and vouch for their second factor.
  MailFrom:
    Type: String
    Default: ""
    AllowedPattern: '([A-Za-z0-9_.+-]+@[A-Za-z0-9.-]+|[^<>"]{1,64} <[A-Za-z0-9_.+-]+@[A-Za-z0-9.-]+>)?'
    ConstraintDescription: must be an address such as auth@example.com, alone or as Name <auth@example.com>
    MaxLength: 200
    Description: The address that invitations and notices come from, through SES or SmtpUrl. Empty means no mail.
  SmtpUrl:
    Type: String
    Default: ""
    NoEcho: true
    AllowedPattern: '(smtps?://([^\s/?#@]+@)?([A-Za-z0-9.-]+|\[[0-9a-fA-F:]+\])(:[0-9]{1,5})?/?)?'
    ConstraintDescription: "must be smtp://user:password@host:587 or smtps://user:password@host:465, with any @, /, ?, %, # or space in the user or password percent-encoded"
    Description: A mail server to send through in place of SES, such as smtp://user:password@smtp.example.com:587.
  JoinDomains:
    Type: String
    Default: ""
    AllowedPattern: '(\*|[a-z0-9-]+(\.[a-z0-9-]+)+( *, *[a-z0-9-]+(\.[a-z0-9-]+)+)*)?'
    ConstraintDescription: must be * or domains such as example.com, in lower case with no @, separated by commas
    MaxLength: 500
    Description: People with an email at these domains can ask for an invitation by mail. * means anyone, and empty means off.
  JoinMailsPerDay:
    Type: Number
    Default: 1000
    MinValue: 1
    Description: Messages a day that JoinDomains may send.
  SessionDays:
    Type: Number
    Default: 7
    MinValue: 1
    MaxValue: 400
    Description: Days until a person must sign in again.
  SessionIdleMinutes:
    Type: Number
    Default: 0
    MinValue: 0
    Description: Minutes without use after which a session ends. 0 means never.
  SignInHistoryDays:
    Type: Number
    Default: 30
    MinValue: 0
    MaxValue: 400
    Description: Days for which each sign-in is kept, with its address and browser. 0 keeps none.
  BrandName:
    Type: String
    Default: Zeq Auth
    MinLength: 1
    MaxLength: 64
    Description: The name on every page, and in authenticator apps.
  BrandColor:
    Type: String
    Default: ""
    AllowedPattern: "(#[0-9a-fA-F]{6})?"
    ConstraintDescription: "must be # and six hex digits, such as #0b6e4f"
    Description: The colour of buttons and links.
  SignInWays:
    Type: String
    Default: ""
    AllowedPattern: "((simple|expert|file|passkey)( *, *(simple|expert|file|passkey)){0,3})?"
    ConstraintDescription: must be some of simple, expert, file and passkey, separated by commas
    Description: The ways that the pages lead with, in order, such as passkey,simple. The others stay one click away. Empty shows all four.
  ShowZeqPM:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Link to the ZeqPM password manager from the pages.
  ShowDeveloperTools:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Show people their API key, credits and publish key.
  SupportContact:
    Type: String
    Default: ""
    MaxLength: 200
    Description: Whom people should ask for help, such as an address or a web page. Anyone can read it.
  PublicUrl:
    Type: String
    Default: ""
    AllowedPattern: "(https?://[a-z0-9.-]+(:[0-9]+)?)?"
    ConstraintDescription: must be an origin such as https://auth.example.com, in lower case with no path
    Description: The origin that people see. Empty means DomainName, else the host of each request.
  AllowedOrigins:
    Type: String
    Default: ""
    AllowedPattern: "(https?://[a-z0-9.-]+(:[0-9]+)?( *, *https?://[a-z0-9.-]+(:[0-9]+)?)*)?"
    ConstraintDescription: must be origins such as https://app.example.com, in lower case with no path, separated by commas
    Description: Other origins whose pages may call the API, separated by commas.
  TrustedProxies:
    Type: String
    Default: ""
    AllowedPattern: "([0-9a-fA-F.:]+(/[0-9]{1,3})?( *, *[0-9a-fA-F.:]+(/[0-9]{1,3})?)*)?"
    ConstraintDescription: must be addresses or CIDR blocks, separated by commas
    Description: Addresses or CIDR blocks of proxies whose X-Forwarded-For is believed, separated by commas.
  EnableV1:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Serve the v1 routes under /auth, where the equation does reach the server.
  RegisterPerMinute:
    Type: Number
    Default: 10
    MinValue: 1
    Description: Registrations a minute from one address.
  LoginPerMinute:
    Type: Number
    Default: 20
    MinValue: 1
    Description: Logins a minute from one address.
  SaltPerMinute:
    Type: Number
    Default: 60
    MinValue: 1
    Description: Salt look-ups a minute from one address.
  ReissuePerHour:
    Type: Number
    Default: 3
    MinValue: 1
    Description: Recovery attempts an hour from one address.
  CredentialChecksPerMinute:
    Type: Number
    Default: 20
    MinValue: 1
    Description: Calls a minute from one address to the other routes that check a credential.
  AuthorizationsPerMinute:
    Type: Number
    Default: 60
    MinValue: 1
    Description: OIDC authorizations a minute for one account.
  ThrottleRate:
    Type: Number
    Default: 200
    MinValue: 1
    Description: Requests a second that the gateway passes to each route.
  ThrottleBurst:
    Type: Number
    Default: 400
    MinValue: 1
    Description: The burst that the gateway passes to each route.
  KeepWarm:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Call the functions of a sign-in every five minutes, so that nobody waits for them to start.
  LogRetentionDays:
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 3653]
    Description: Days that logs are kept.
  DomainName:
    Type: String
    Default: ""
    AllowedPattern: "[a-z0-9.-]*"
    ConstraintDescription: must be a host name in lower case, such as auth.example.com
    Description: A custom domain. Choose it before anyone signs up, as passkeys and vaults are bound to it.
  CertificateArn:
    Type: String
    Default: ""
    Description: The ACM certificate for DomainName, in this region.
  AlarmEmail:
    Type: String
    Default: ""
    Description: An address to subscribe to the alarm topic.
  RestoredTableName:
    Type: String
    Default: ""
    AllowedPattern: "([A-Za-z0-9_.-]{3,255})?"
    ConstraintDescription: must be the name of a DynamoDB table, not its ARN
    Description: A table restored from a backup, to serve from. The stack's own table is then left as it is.
  StandbyTableName:
    Type: String
    Default: ""
    AllowedPattern: "([A-Za-z0-9_.-]{3,255})?"
    ConstraintDescription: must be the name of a DynamoDB table, not its ARN
    Description: One more table that the roles may use. In a restore it is first the copy, then the table that you leave.

Rules:
  DomainNeedsCertificate:
    RuleCondition: !Not [!Equals [!Ref DomainName, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref CertificateArn, ""]]
        AssertDescription: DomainName needs a CertificateArn.
  JoiningNeedsMail:
    RuleCondition: !Not [!Equals [!Ref JoinDomains, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref MailFrom, ""]]
        AssertDescription: JoinDomains needs a MailFrom.

Conditions:
  V1Enabled: !Equals [!Ref EnableV1, "true"]
  HasPublicUrl: !Not [!Equals [!Ref PublicUrl, ""]]
  HasDomain: !Not [!Equals [!Ref DomainName, ""]]
  KeepsWarm: !Equals [!Ref KeepWarm, "true"]
  KeepsProvidersWarm: !And [!Equals [!Ref KeepWarm, "true"], !Equals [!Ref Providers, "true"]]
  IsRestored: !Not [!Equals [!Ref RestoredTableName, ""]]
  HasStandby: !Not [!Equals [!Ref StandbyTableName, ""]]
  HasGenesisCode: !Not [!Equals [!Ref GenesisCode, ""]]
  HasRescueCode: !Not [!Equals [!Ref RescueCode, ""]]
  HasSmtp: !Not [!Equals [!Ref SmtpUrl, ""]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]

Globals:
  Function:
    Runtime: python3.13
    Architectures: [x86_64]
    # A whole core. CPU comes with memory and is billed the same at any size, so this is chosen for the wait.
    MemorySize: 1769
    Timeout: 28
    Layers: [!Ref CoreLayer]
    LoggingConfig:
      LogGroup: !Ref FunctionLogs
    Environment:
      Variables:
        TABLE_NAME: !If [IsRestored, !Ref RestoredTableName, !Ref Table]
        ACCOUNT_KEY_ARN: !Ref AccountKey
        DECOY_SECRET_ARN: !Ref DecoySecret
        SESSION_SECRET_ARN: !Ref SessionSecret
        OIDC_KEY_ARN: !Ref OidcKey
        OUTBOX_KEY_ARN: !Ref OutboxKey
        SMTP_URL_ARN: !If [HasSmtp, !Ref SmtpSecret, ""]
        # Never the API's own URL: that would be a dependency cycle.
        PUBLIC_URL: !If [HasPublicUrl, !Ref PublicUrl, !If [HasDomain, !Sub "https://${DomainName}", ""]]
        ALLOWED_ORIGINS: !Ref AllowedOrigins
        TRUSTED_PROXIES: !Ref TrustedProxies
        REGISTRATION: !Ref Registration
        SECOND_FACTOR: !Ref SecondFactor
        SESSION_DAYS: !Ref SessionDays
        SESSION_IDLE_MINUTES: !Ref SessionIdleMinutes
        SIGN_IN_HISTORY_DAYS: !Ref SignInHistoryDays
        BRAND_NAME: !Ref BrandName
        BRAND_COLOR: !Ref BrandColor
        SIGN_IN_WAYS: !Ref SignInWays
        SHOW_ZEQ_PM: !Ref ShowZeqPM
        SHOW_DEVELOPER_TOOLS: !Ref ShowDeveloperTools
        SUPPORT_CONTACT: !Ref SupportContact
        SUCCESSION: !Ref Succession
        PROVIDERS: !Ref Providers
        MAIL_FROM: !Ref MailFrom
        JOIN_DOMAINS: !Ref JoinDomains
        JOIN_MAILS_PER_DAY: !Ref JoinMailsPerDay
        REGISTER_PER_MINUTE: !Ref RegisterPerMinute
        LOGIN_PER_MINUTE: !Ref LoginPerMinute
        SALT_PER_MINUTE: !Ref SaltPerMinute
        REISSUE_PER_HOUR: !Ref ReissuePerHour
        CREDENTIAL_CHECKS_PER_MINUTE: !Ref CredentialChecksPerMinute
        AUTHORIZATIONS_PER_MINUTE: !Ref AuthorizationsPerMinute
        POWERTOOLS_SERVICE_NAME: !Ref AWS::StackName
        # boto3 ignores it when empty; `sam local --env-vars` can set only what is declared.
        AWS_ENDPOINT_URL: ""

Resources:
  Api:
    Type: AWS::Serverless::HttpApi
    Properties:
      DefaultRouteSettings:
        ThrottlingRateLimit: !Ref ThrottleRate
        ThrottlingBurstLimit: !Ref ThrottleBurst
      # A call that Lambda throttles reaches no function, so only this log can say why it failed.
      AccessLogSettings:
        DestinationArn: !GetAtt GatewayLogs.Arn
        Format: >-
          {"id":"$context.requestId","route":"$context.routeKey","status":"$context.status","functionStatus":"$context.integration.status",
          "lambdaStatus":"$context.integration.integrationStatus","lambdaError":"$context.integrationErrorMessage","gatewayError":"$context.error.message"}

  # An update changes a function's layers, handler and environment in one call, and its own code in a later one.
  # So every Handler names the copy of functions/ that the build puts in a layer, and CodeUri's copy never runs.
  CoreLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata:
      BuildMethod: makefile
      ContextPath: .
      WorkingDirectory: .
      BuildArchitecture: x86_64
    Properties:
      ContentUri: layers/core
      CompatibleRuntimes: [python3.13]
      CompatibleArchitectures: [x86_64]
      # CloudFormation deletes the old version last, when no function needs it and no rollback can follow.
      RetentionPolicy: Delete

  # functions/web, apart, so that only one function carries the pages.
  WebLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata:
      BuildMethod: makefile
      ContextPath: .
      WorkingDirectory: .
      BuildArchitecture: x86_64
    Properties:
      ContentUri: functions/web
      CompatibleRuntimes: [python3.13]
      CompatibleArchitectures: [x86_64]
      RetentionPolicy: Delete

  # State. All of it outlives the stack, unless its first deployment fails.

  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      TimeToLiveSpecification: {AttributeName: ttl, Enabled: true}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}
      StreamSpecification: {StreamViewType: KEYS_ONLY}

  # Never edit a GenerateSecretString: CloudFormation would make a new value.
  AccountKey:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: Keys verifiers, chains and proofs. Never rotate it. Losing it loses every account.
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  DecoySecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: Keys the salts of unknown ZIDs. Never rotate it. Changed decoys would show which ZIDs are real.
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  SessionSecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: Signs sessions and device tokens. May be rotated.
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  OidcKey:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: Encrypts the OIDC signing key. Rotating it makes a new signing key.
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  OutboxKey:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: Encrypts providers' and webhooks' secrets, and links that wait to be mailed. After a rotation, replace those secrets.
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  # Not state: it only keeps the parameter out of the functions' environment.
  SmtpSecret:
    Type: AWS::SecretsManager::Secret
    Condition: HasSmtp
    Properties:
      Description: The SmtpUrl parameter. Change that, and not this.
      SecretString: !Ref SmtpUrl

  # Permissions that many functions share. LeadingKeys names the kinds of row (docs/contributors/design.md).

  CountRequests:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            # Roles change before functions do, so in a restore they must hold both tables.
            Resource: &table
              - !GetAtt Table.Arn
              - !If [IsRestored, !Sub "arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${RestoredTableName}", !Ref AWS::NoValue]
              - !If [HasStandby, !Sub "arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${StandbyTableName}", !Ref AWS::NoValue]
            Action: dynamodb:UpdateItem
            Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [RATE#*]}}

  ReadSessions:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          # PASSKEY tells which of an older release's sessions added a passkey.
          - {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
             Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SESSION#*, FACTORS#*, ROSTER#*, PASSKEY#*]}}}
          # Even with no idle limit: when one is lifted, roles change before functions do.
          - {Effect: Allow, Resource: *table, Action: dynamodb:UpdateItem,
             Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*], dynamodb:Attributes: [pk, sk, touched]}}}

  ReadAdminLog:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Resource: *table, Action: dynamodb:Query,
             Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ADMINLOG]}}}

  UseAccountKey:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref AccountKey}

  # For a function that has no account at hand by which to tell a wrong AccountKey.
  CheckAccountKey:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
             Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SEAT, ID#*]}}}

  # For a function that reads no session, and must know whether a link is exclusive.
  ReadRoster:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
             Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ROSTER#*]}}}

  UseSessionSecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref SessionSecret}

  # SAM names a role's own policy by its place in Policies, so add a shared one after it.

  # Accounts and sessions

  SaltFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.salt.handler
      Policies: [!Ref CountRequests, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref DecoySecret}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/salt/{zid}"}}
        Warm: &warm
          Type: Schedule
          Properties: {Schedule: rate(5 minutes), State: !If [KeepsWarm, ENABLED, DISABLED]}

  RegisterFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.register.handler
      Environment:
        Variables:
          GENESIS_CODE: !Ref GenesisCode
          RESCUE_CODE: !Ref RescueCode
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SEAT, RESCUE#*, INVITATION, ADMINLOG, MACHINE#*, SESSION#*, CHAIN#*, COUNT#*, PEOPLE#*, HANDLE#*, FACTORS#*, PASSKEY#*, CHALLENGE#*, SUBJECT#*, BARRED#*, INVITED#*, LINK#*, OUTBOX#new#*, HISTORY#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/register-v3}}

  LoginFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.login.handler
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, SESSION#*, RATE#*, OUTBOX#new#*, HISTORY#*]}}}]}, !Ref ReadRoster]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/login-v3}}
        Warm: *warm

  PasskeyLoginFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.passkey_login.handler
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CHAIN#*, FACTORS#*, CHALLENGE#*, SESSION#*, RATE#*, OUTBOX#new#*, HISTORY#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PASSKEY#*]}}}]}, !Ref ReadRoster]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/passkey-login}}
        Warm: *warm

  CommandCodeFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.command_code.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/command-code}}

  CommandLoginFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.command_login.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CHAIN#*, CHALLENGE#*, SESSION#*, RATE#*, OUTBOX#new#*, HISTORY#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/command-login}}

  VerifyFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.verify.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/verify-v3}}

  LogoutFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/signin
      Handler: functions.signin.logout.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SESSION#*, CHAIN#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/logout}}

  AccountFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.show_account.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [MACHINE#*, SEAT, INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/account}}

  OwnSignInsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.own_sign_ins.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HISTORY#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CLIENT]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/sign-ins}}

  RenameFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.rename.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CHAIN#*, PEOPLE#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/account}}

  InvitationFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.show_invitation.handler
      Policies: [!Ref CountRequests, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION, ID#*, BARRED#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/invitation}}

  JoinFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.join.handler
      Policies: [!Ref CountRequests, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, ID#*, BARRED#*, INVITED#*, INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION, OUTBOX#new#*, OUTBOX#receipt#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/join}}

  RecoveryPasswordFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.recovery_password.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/recovery-password}}

  ReissueFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.reissue.handler
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, MACHINE#*, SESSION#*, RATE#*, OUTBOX#new#*, HISTORY#*]}}}]}, !Ref ReadRoster]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/equation-reissue}}

  ChangeFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.change.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, MACHINE#*, SESSION#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/equation-change}}

  RotateKeyFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.rotate_key.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, MACHINE#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/rotate-key}}

  DeleteAccountFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/accounts
      Handler: functions.accounts.delete_account.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, MACHINE#*, COUNT#*, PEOPLE#*, HANDLE#*, PASSKEY#*, LINK#*, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SEAT]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:BatchWriteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*, GRANT#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/delete-account}}

  # Second factors

  PasskeyChallengeFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.passkey_challenge.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/passkey-challenge}}
        Warm: *warm

  AddPasskeyFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.add_passkey.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, PASSKEY#*, SESSION#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/passkeys}}

  RenamePasskeyFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.rename_passkey.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CHAIN#*, FACTORS#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/passkeys/{id}"}}

  RemovePasskeyFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.remove_passkey.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, PASSKEY#*, SESSION#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/passkeys/{id}/remove"}}

  BeginTotpFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.begin_totp.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, FACTORS#*, CHALLENGE#*, SEED#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/totp}}

  ConfirmTotpFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.confirm_totp.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, SEED#*, SESSION#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/totp/confirm}}

  RemoveTotpFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.remove_totp.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, SESSION#*, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/totp/remove}}

  BackupCodesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/factors
      Handler: functions.factors.backup_codes.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/backup-codes}}

  # Clock, chain and proofs

  PulseFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/proofs
      Handler: functions.proofs.pulse.handler
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq/pulse}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /api/zeq/pulse}}

  ChainFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/proofs
      Handler: functions.proofs.chain.handler
      Policies: [!Ref UseAccountKey, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CHAIN#*]}}}]}, !Ref CheckAccountKey]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq/chain/{publish_key}"}}

  ProveFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/proofs
      Handler: functions.proofs.prove.handler
      Policies: [!Ref UseAccountKey, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [MACHINE#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [MACHINE#*, ROSTER#*]}}}]}, !Ref CheckAccountKey]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq/prove}}

  VerifyProofFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/proofs
      Handler: functions.proofs.verify_proof.handler
      Policies: [!Ref UseAccountKey, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [MACHINE#*, ROSTER#*]}}}]}, !Ref CheckAccountKey]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq/verify}}

  # v1

  V1RegisterFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.register.handler
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SESSION#*, COUNT#*, PEOPLE#*, OUTBOX#new#*, HISTORY#*]}}}]}, !Ref CheckAccountKey]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /auth/register}}

  V1LoginFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.login.handler
      Policies: [!Ref CountRequests, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, SESSION#*, HISTORY#*]}}}]}, !Ref CheckAccountKey]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /auth/login}}

  V1VerifyFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.verify.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /auth/verify}}

  V1ProfileFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.show_profile.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /auth/profile}}

  V1ExportFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.recovery_export.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /auth/recovery/export}}

  V1HealthFunction:
    Type: AWS::Serverless::Function
    Condition: V1Enabled
    Properties:
      CodeUri: functions/v1
      Handler: functions.v1.health.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [COUNT#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /auth/health}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /auth/health}}

  # People

  ListPeopleFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.list_people.handler
      # The one Scan: it finds the accounts that release 0.1.0 made.
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, SUBJECT#*, COUNT#*, MIGRATION, PEOPLE#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PEOPLE#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PEOPLE#*, MIGRATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Scan}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/accounts}}

  ShowPersonFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.show_person.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, SUBJECT#*, MACHINE#*, SEAT, INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*, GRANT#*, CLIENT, CHAIN#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/accounts/{zid}"}}

  AdminAccountFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.update_account.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, MACHINE#*, CHAIN#*, PEOPLE#*, HANDLE#*, FACTORS#*, PASSKEY#*, LINK#*, SESSION#*, ENDED#*, BARRED#*, ADMINLOG, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SEAT, SUBJECT#*, INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CHAIN#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/accounts/{zid}"}}

  DeletePersonFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.delete_person.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, MACHINE#*, CHAIN#*, COUNT#*, PEOPLE#*, HANDLE#*, FACTORS#*, PASSKEY#*, LINK#*, BARRED#*, ADMINLOG, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SEAT, SUBJECT#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:BatchWriteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*, GRANT#*]}}}]}]
      Events:
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/accounts/{zid}"}}

  CreateInvitationFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.create_invitation.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, SUBJECT#*, SEAT, INVITATION, CHAIN#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:UpdateItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION, INVITED#*, ADMINLOG, SUBJECT#*, ID#*, CHAIN#*, OUTBOX#new#*, OUTBOX#receipt#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/invitations}}

  ListInvitationsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.list_invitations.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, BARRED#*, OUTBOX#receipt#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/invitations}}

  SendInvitationFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.send_invitation.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, SUBJECT#*, INVITATION, BARRED#*, CHAIN#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION, INVITED#*, ADMINLOG, SUBJECT#*, ID#*, CHAIN#*, OUTBOX#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/invitations/{id}/send"}}

  RevokeInvitationFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.revoke_invitation.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION, ADMINLOG]}}}]}]
      Events:
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/invitations/{id}"}}

  PlanListFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.plan_list.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [INVITATION]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HANDLE#*, SUBJECT#*, ID#*, BARRED#*, OUTBOX#receipt#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/people-lists}}

  ListSignInsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.list_sign_ins.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [HISTORY#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, CLIENT, HANDLE#*, SUBJECT#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/sign-ins}}

  AdminLogFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.show_log.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref CheckAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/log}}

  SettingsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/people
      Handler: functions.people.show_settings.handler
      Environment:
        Variables:
          # Those that the variables above do not hold as they were given. Of a secret, only whether it is set.
          OTHER_PARAMETERS: !Join
            - " "
            - - !If [HasGenesisCode, GenesisCode=set, GenesisCode=]
              - !If [HasRescueCode, RescueCode=set, RescueCode=]
              - !If [HasSmtp, SmtpUrl=set, SmtpUrl=]
              - !Sub "EnableV1=${EnableV1} PublicUrl=${PublicUrl} DomainName=${DomainName} CertificateArn=${CertificateArn}"
              - !Sub "ThrottleRate=${ThrottleRate} ThrottleBurst=${ThrottleBurst} KeepWarm=${KeepWarm} AlarmEmail=${AlarmEmail}"
              - !Sub "LogRetentionDays=${LogRetentionDays} RestoredTableName=${RestoredTableName} StandbyTableName=${StandbyTableName}"
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/settings}}

  # Providers

  ListProvidersFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.list_providers.handler
      Policies: [!Ref ReadRoster]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/providers}}
        WarmIfOn: &warmIfOn
          Type: Schedule
          Properties: {Schedule: rate(5 minutes), State: !If [KeepsProvidersWarm, ENABLED, DISABLED]}

  StartTripFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.start.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [TRIP#*, ID#*, LOCK#*, FACTORS#*, CHALLENGE#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, INVITATION, ID#*, BARRED#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/providers/{id}/start"}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/providers/{id}/start"}}
        WarmIfOn: *warmIfOn

  CallbackFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.callback.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [TRIP#*, LINK#*, ID#*, INVITATION, ADMINLOG, MACHINE#*, SESSION#*, CHAIN#*, COUNT#*, PEOPLE#*, HANDLE#*, FACTORS#*, PASSKEY#*, SUBJECT#*, OUTBOX#new#*, HISTORY#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, SEAT, INVITED#*, BARRED#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/providers/{id}/callback"}}
        WarmIfOn: *warmIfOn

  ProviderLoginFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.provider_login.handler
      Policies: [!Ref CountRequests, !Ref ReadRoster, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, SESSION#*, RATE#*, OUTBOX#new#*, HISTORY#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/provider-login}}

  UnlinkFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.unlink.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, LOCK#*, CHAIN#*, FACTORS#*, CHALLENGE#*, MACHINE#*, LINK#*, SESSION#*, PEOPLE#*, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/links/{id}/remove"}}

  AllProvidersFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.all_providers.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, ROSTER#*, ADMINLOG, OUTBOX#new#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/providers}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/providers}}

  OneProviderFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.one_provider.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, ROSTER#*, ADMINLOG, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, LINK#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/providers/{id}"}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/providers/{id}"}}
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/providers/{id}"}}

  LinkedPeopleFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.linked_people.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER, LINK#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/providers/{id}/people"}}

  CheckProviderFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/providers
      Handler: functions.providers.check_provider.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [PROVIDER]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/providers/{id}/test"}}

  # The outbox

  # It calls other servers, so it holds no account key, and can make no account, session or consent.
  WorkerFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/outbox
      Handler: functions.outbox.worker.handler
      Timeout: 180
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#*, STAY#*, EVICTED#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:PutItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SIGNINGKEY]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#*, INVITATION, WEBHOOK, CLIENT, ID#*, FACTORS#*, GRANT#*, ENDED#*, ROSTER#*, EVICTED#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [WEBHOOK, PEOPLE#*]}}},
        # For what a closed account leaves.
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*, GRANT#*, HISTORY#*]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: [!Ref OutboxKey, !Ref OidcKey]},
        !If [HasSmtp, {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref SmtpSecret}, !Ref AWS::NoValue],
        {Effect: Allow, Resource: !GetAtt Table.StreamArn,
         Action: [dynamodb:DescribeStream, dynamodb:GetRecords, dynamodb:GetShardIterator, dynamodb:ListStreams]},
        {Effect: Allow, Action: [ses:SendEmail, ses:SendRawEmail],
         Resource: [!Sub "arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*",
                    !Sub "arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/*"],
         # Only as MailFrom's address, which is cut out of it whether or not it has a name.
         Condition: {StringLike: {ses:FromAddress: [
           &from !Select [0, !Split [">", !Select [1, !Split ["<", !Sub "${MailFrom}<${MailFrom}"]]]],
           !Join ["", ["*<", *from, ">"]]]}}}]}]
      Events:
        # For retries, and for a restored table, which has no stream.
        Sweep: {Type: Schedule, Properties: {Schedule: rate(1 minute)}}

  # By hand, as SAM's DynamoDB event would let the worker read every stream in the account.
  WorkerWaking:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      FunctionName: !Ref WorkerFunction
      EventSourceArn: !GetAtt Table.StreamArn
      StartingPosition: LATEST
      BatchSize: 1000
      # The sweep finds whatever a failed call leaves, so no record need block its shard.
      MaximumRetryAttempts: 0
      FilterCriteria:
        Filters:
          - Pattern: '{"eventName": ["INSERT"], "dynamodb": {"Keys": {"pk": {"S": [{"prefix": "OUTBOX#new#"}]}}}}'

  ListMessagesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/outbox
      Handler: functions.outbox.list_messages.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/outbox}}

  MessageFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/outbox
      Handler: functions.outbox.message.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#*, ADMINLOG]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/outbox/{id}"}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/outbox/{id}"}}
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/outbox/{id}"}}

  SendTestFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/outbox
      Handler: functions.outbox.send_test.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#new#*, OUTBOX#receipt#*, ADMINLOG]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/mail/test}}

  ListLogoutsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/outbox
      Handler: functions.outbox.list_logouts.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#receipt#*, OUTBOX#failed]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/accounts/{zid}/logouts"}}

  # Webhooks

  AllWebhooksFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/webhooks
      Handler: functions.webhooks.all_webhooks.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:PutItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [WEBHOOK, ADMINLOG]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/webhooks}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/webhooks}}

  OneWebhookFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/webhooks
      Handler: functions.webhooks.one_webhook.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [WEBHOOK, ADMINLOG]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OutboxKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/webhooks/{id}"}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/webhooks/{id}"}}
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/webhooks/{id}"}}

  WebhookDeliveriesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/webhooks
      Handler: functions.webhooks.webhook_deliveries.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [WEBHOOK, OUTBOX#receipt#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [OUTBOX#new#*, OUTBOX#receipt#*, OUTBOX#failed, ADMINLOG]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/zeq-auth/admin/webhooks/{id}/deliveries"}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/webhooks/{id}/deliveries"}}

  # OIDC clients

  ListClientsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/clients
      Handler: functions.clients.list_clients.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/admin/clients}}

  CreateClientFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/clients
      Handler: functions.clients.create_client.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, ADMINLOG]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/admin/clients}}

  UpdateClientFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/clients
      Handler: functions.clients.update_client.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, ADMINLOG, OUTBOX#new#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/zeq-auth/admin/clients/{client_id}"}}

  DeleteClientFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/clients
      Handler: functions.clients.delete_client.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, !Ref ReadAdminLog, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, ADMINLOG, OUTBOX#new#*]}}}]}]
      Events:
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/admin/clients/{client_id}"}}

  # OpenID Connect

  DiscoveryFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.discovery.handler
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /.well-known/openid-configuration}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /.well-known/openid-configuration}}
        GetOAuth: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /.well-known/oauth-authorization-server}}
        HeadOAuth: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /.well-known/oauth-authorization-server}}
        Warm: *warm

  JwksFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.jwks.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:PutItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SIGNINGKEY]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OidcKey}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /oidc/jwks}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /oidc/jwks}}
        Warm: *warm

  AuthorizeFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.authorize.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, GRANT#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:UpdateItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [GRANT#*, FAMILY#*, STAY#*, HISTORY#*, RATE#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SIGNINGKEY]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /oidc/authorize}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/authorize}}
        Warm: *warm

  ConsentFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.consent.handler
      Policies: [!Ref CountRequests, !Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, GRANT#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:PutItem, dynamodb:UpdateItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [GRANT#*, FAMILY#*, STAY#*, HISTORY#*, RATE#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/consent}}
        Warm: *warm

  TokenFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.issue_tokens.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, FAMILY#*, ID#*, FACTORS#*, ROSTER#*, GRANT#*, ENDED#*, STAY#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:Query, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [FAMILY#*, SIGNINGKEY]}}},
        {Effect: Allow, Action: secretsmanager:GetSecretValue, Resource: !Ref OidcKey}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/token}}
        Warm: *warm

  UserinfoFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.userinfo.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, FAMILY#*, ID#*, FACTORS#*, ROSTER#*, GRANT#*, ENDED#*, SIGNINGKEY]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /oidc/userinfo}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/userinfo}}
        Warm: *warm

  RevokeFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.revoke.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, FAMILY#*, SIGNINGKEY]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:DeleteItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [FAMILY#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:PutItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ENDED#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/revoke}}

  IntrospectFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.introspect.handler
      Policies: [{Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, FAMILY#*, ID#*, FACTORS#*, ROSTER#*, GRANT#*, ENDED#*, SIGNINGKEY]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/introspect}}

  EndSessionFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.end_session.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SESSION#*, CHAIN#*, ENDED#*, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:Query],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, SIGNINGKEY, SESSION#*, SUBJECT#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /oidc/logout}}
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /oidc/logout}}

  ConfirmEndSessionFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.confirm_end_session.handler
      Policies: [!Ref ReadSessions, !Ref UseAccountKey, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:UpdateItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [ID#*, SESSION#*, CHAIN#*, ENDED#*, OUTBOX#new#*]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT]}}},
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [SESSION#*]}}}]}]
      Events:
        Post: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/zeq-auth/end-session}}

  ListGrantsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.list_grants.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT, GRANT#*]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/grants}}

  ApplicationsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.list_applications.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:Query,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [CLIENT]}}}]}]
      Events:
        Get: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/zeq-auth/applications}}

  RevokeGrantFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc
      Handler: functions.oidc.revoke_grant.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: [dynamodb:BatchGetItem, dynamodb:PutItem, dynamodb:DeleteItem],
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [GRANT#*, OUTBOX#new#*]}}}]}]
      Events:
        Delete: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/api/zeq-auth/grants/{client_id}"}}

  # For the operator's own APIs

  AuthorizerFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/authorizer
      Handler: functions.authorizer.authorizer.handler
      Policies: [!Ref ReadSessions, !Ref UseSessionSecret, {Statement: [
        {Effect: Allow, Resource: *table, Action: dynamodb:BatchGetItem,
         Condition: {ForAllValues:StringLike: {dynamodb:LeadingKeys: [MACHINE#*, ROSTER#*]}}}]}]

  # The pages, CORS preflights and every unknown path

  WebFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/web
      Handler: functions.web.pages.handler
      Layers: [!Ref WebLayer]
      Events:
        Default: {Type: HttpApi, Properties: {ApiId: !Ref Api}}
        Warm: *warm

  # Optional custom domain

  Domain:
    Type: AWS::ApiGatewayV2::DomainName
    Condition: HasDomain
    Metadata:
      # CertificateArn's empty default never gets here: DomainNeedsCertificate refuses it.
      cfn-lint: {config: {ignore_checks: [W1030]}}
    Properties:
      DomainName: !Ref DomainName
      DomainNameConfigurations:
        - {CertificateArn: !Ref CertificateArn, EndpointType: REGIONAL, SecurityPolicy: TLS_1_2}

  DomainMapping:
    Type: AWS::ApiGatewayV2::ApiMapping
    Condition: HasDomain
    Properties:
      ApiId: !Ref Api
      DomainName: !Ref Domain
      Stage: !Ref Api.Stage

  # Logs and alarms

  FunctionLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  GatewayLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  # An HTTP API has no throttle metric. A 429 that no function gave is the gateway's own.
  GatewayThrottles:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref GatewayLogs
      FilterPattern: '{ $.status = "429" && $.functionStatus != "429" }'
      MetricTransformations:
        - {MetricNamespace: !Sub "ZeqAuth/${AWS::StackName}", MetricName: GatewayThrottles, MetricValue: "1"}

  AlarmTopic:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: {TopicArn: !Ref AlarmTopic, Protocol: email, Endpoint: !Ref AlarmEmail}

  ErrorAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Requests are ending in 5xx.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{Name: ApiId, Value: !Ref Api}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  GatewayThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The gateway is refusing requests above ThrottleRate.
      Namespace: !Sub "ZeqAuth/${AWS::StackName}"
      MetricName: GatewayThrottles
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  LambdaThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The region's Lambda concurrency, which these functions share, is used up.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  TableReadThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB is throttling reads.
      Namespace: AWS/DynamoDB
      MetricName: ReadThrottleEvents
      Dimensions: [{Name: TableName, Value: !If [IsRestored, !Ref RestoredTableName, !Ref Table]}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  TableWriteThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB is throttling writes.
      Namespace: AWS/DynamoDB
      MetricName: WriteThrottleEvents
      Dimensions: [{Name: TableName, Value: !If [IsRestored, !Ref RestoredTableName, !Ref Table]}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  LockoutAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Many locks are starting, so someone may be guessing credentials.
      Namespace: ZeqAuth
      MetricName: Lockouts
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 20
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  UndeliveredAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has failed for good. The console's Outbox page says why.
      Namespace: ZeqAuth
      MetricName: Undelivered
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  WorkerAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The outbox's worker keeps failing, so messages are waiting.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref WorkerFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 4
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

Outputs:
  Url:
    Description: Where people sign in. Also the OIDC issuer.
    Value: !If
      - HasPublicUrl
      - !Ref PublicUrl
      - !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}"]
  DomainTarget:
    Condition: HasDomain
    Description: Point a CNAME or alias record for DomainName here.
    Value: !GetAtt Domain.RegionalDomainName
  AuthorizerArn:
    Description: The Lambda authorizer for your own HTTP APIs.
    Value: !GetAtt AuthorizerFunction.Arn
  TableName:
    Description: The one table.
    Value: !If [IsRestored, !Ref RestoredTableName, !Ref Table]
  AccountKeyArn:
    Description: Back it up, and never rotate it.
    Value: !Ref AccountKey
  DecoySecretArn:
    Description: Back it up, and never rotate it.
    Value: !Ref DecoySecret
  SessionSecretArn:
    Description: May be rotated.
    Value: !Ref SessionSecret
  OidcKeyArn:
    Description: May be rotated.
    Value: !Ref OidcKey
  OutboxKeyArn:
    Description: After rotating it, replace each provider's and webhook's secret.
    Value: !Ref OutboxKey
  AlarmTopicArn:
    Description: Every alarm is published here.
    Value: !Ref AlarmTopic
