openapi: 3.1.0
info:
  title: Zeq Auth
  version: 0.2.0
  license: {name: MIT, identifier: MIT}
  description: |
    A sign-in service whose credentials never leave the device. docs/developers/api.md is the guide.

    Unknown request fields are ignored, and a null field counts as absent. Hex and ZIDs may also have
    outer spaces. Answers may gain fields, and lists of codes and events may gain values.

    A body over 16 KiB gets a 413, even from an operation that reads no body. Only `people-lists` takes more.

    API Gateway can answer any route by itself, with `{"message": "..."}`: 429 above its throttle, or 5xx.
servers:
  - {url: "http://localhost:3015", description: zeq serve}
tags:
  - {name: v3, x-displayName: Accounts, description: Accounts and sessions.}
  - {name: factors, x-displayName: Passkeys and codes, description: "Passkeys, authenticator apps and backup codes."}
  - {name: providers, x-displayName: Providers, description: Signing in through an upstream provider. Needs `Providers=true`.}
  - {name: admin, x-displayName: For admins, description: Only for an admin's session.}
  - {name: oidc, x-displayName: OpenID Connect, description: "The provider, consent and grants. docs/developers/oidc.md is the reference."}
  - {name: zeq, x-displayName: "The clock, chains and proofs", description: "The clock, audit chains and proofs."}
  - {name: v1, x-displayName: The older protocol, description: The equation reaches the server. `EnableV1=false` removes these routes.}
# `x-needs` is the Needs column of the guide's list of routes, where `security` does not say it all.
# Unless an operation says otherwise, it needs a session.
security: [{session: []}, {sessionCookie: []}]

paths:
  /api/zeq-auth/salt/{zid}:
    get:
      operationId: getSalt
      tags: [v3]
      summary: Get the salt and hash version of a ZID
      description: An unknown ZID or an alias gets a stable decoy.
      security: []
      parameters:
        - {name: zid, in: path, required: true, schema: {$ref: "#/components/schemas/Zid"}}
        - $ref: "#/components/parameters/DeviceHeader"
        - $ref: "#/components/parameters/DeviceCookie"
      responses:
        "200":
          description: The salt, real or decoy.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [zid, salt, hash_version]
                properties:
                  zid: {$ref: "#/components/schemas/Zid"}
                  salt: {$ref: "#/components/schemas/Hex64"}
                  hash_version: {type: integer, enum: [2, 3]}
        "400": {$ref: "#/components/responses/Invalid"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/register-v3:
    post:
      operationId: register
      tags: [v3]
      summary: Make an account, with its keys and 1,287 credits for proofs, and sign in
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/NewCredential"}]
              anyOf: [{required: [display_name]}, {required: [invitation]}]
              properties:
                display_name: {$ref: "#/components/schemas/Name", description: May be left out if the invitation has one.}
                zid:
                  type: string
                  pattern: "^[Zz][Ee][Qq]07[0-9]{9}$"
                  description: Random, and required, with `hash_version` 3. Version 2 derives it from the hash.
                genesis_code:
                  type: string
                  description: |
                    The `GenesisCode` parameter takes the vacant genesis seat. Each value of the `RescueCode`
                    parameter makes one more admin. Any other code is ignored.
                invitation: {$ref: "#/components/schemas/InvitationCode", description: "Needed under `Registration=invite`, unless `genesis_code` makes an admin."}
                passkey: {$ref: "#/components/schemas/NewPasskey", description: "Made for a `signup` challenge. After a 409 it can be sent again."}
                passkey_name: {$ref: "#/components/schemas/Name", default: Passkey}
      responses:
        "201": {$ref: "#/components/responses/Provisioned"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongNewPasskey"}
        "403": {$ref: "#/components/responses/Closed"}
        "409": {$ref: "#/components/responses/AnyTaken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/join:
    post:
      operationId: join
      tags: [v3]
      summary: Ask for an invitation by email
      description: Needs `JoinDomains`. An address that has an account is mailed a note that says so.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: {type: string, minLength: 1, maxLength: 254}
      responses:
        "202":
          description: The same answer whether or not anything is sent.
          content: {application/json: {schema: {$ref: "#/components/schemas/Ok"}}}
        "400": {$ref: "#/components/responses/Invalid"}
        "403": {$ref: "#/components/responses/Closed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/invitation:
    post:
      operationId: getInvitation
      tags: [v3]
      summary: Say what an invitation offers
      description: Spends nothing.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [invitation]
              properties:
                invitation: {$ref: "#/components/schemas/InvitationCode"}
      responses:
        "200":
          description: The invitation is live.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Offer"}]
                required: [successor, suspended]
                properties:
                  successor: {type: boolean, description: The new account will take an old one's place.}
                  suspended: {type: boolean, description: "It will be suspended, as the old one is."}
        "400": {$ref: "#/components/responses/Invalid"}
        "403": {$ref: "#/components/responses/Closed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/login-v3:
    post:
      operationId: login
      tags: [v3]
      summary: Trade a credential's hash for a session
      description: Through an alias, the answer holds the account's own ZID.
      security: []
      parameters:
        - $ref: "#/components/parameters/DeviceHeader"
        - $ref: "#/components/parameters/DeviceCookie"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/SecondFactor"}]
              required: [zid, candidate_hash]
              properties:
                zid: {$ref: "#/components/schemas/Zid"}
                candidate_hash: {$ref: "#/components/schemas/Hash"}
      responses:
        "200": {$ref: "#/components/responses/SignedIn"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/Suspended"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/verify-v3:
    post:
      operationId: verifySession
      tags: [v3]
      summary: Say whose session a token is
      description: Checks `token`, else the bearer, else the cookie.
      security: [{}, {session: []}, {sessionCookie: []}]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {token: {type: string}}}
      responses:
        "200":
          description: The session is live.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Person"}]
                required: [valid, expires_at]
                properties:
                  valid: {const: true}
                  expires_at: {$ref: "#/components/schemas/Time"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotValid"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/logout:
    post:
      operationId: logout
      tags: [v3]
      summary: End this session, another, or all
      description: |
        A token can end its own session even if that has idled out, is held off by the policy, or can only enrol
        a second factor. Only a live, full session can end others.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                session_id: {$ref: "#/components/schemas/Id"}
                all: {type: boolean, description: Also ends every OIDC token.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/account:
    get:
      operationId: getAccount
      tags: [v3]
      summary: Get the account and its live sessions
      responses:
        "200":
          description: The account, without its secrets.
          content: {application/json: {schema: {$ref: "#/components/schemas/Account"}}}
        "401": {$ref: "#/components/responses/NoSession"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: renameAccount
      tags: [v3]
      summary: Change the display name
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [display_name]
              properties:
                display_name: {$ref: "#/components/schemas/Name"}
      responses:
        "200":
          description: The person, renamed.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Person"}]
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/recovery-password:
    post:
      operationId: setRecoveryPassword
      tags: [v3]
      summary: Set or replace the recovery password
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Confirmation"}]
              required: [new_recovery_password]
              properties:
                new_recovery_password: {type: string, minLength: 15, maxLength: 256, description: Counted after NFC.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/InvalidPassword"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/equation-reissue:
    post:
      operationId: reissueEquation
      x-needs: Recovery password
      tags: [v3]
      summary: Replace a lost credential, by the recovery password
      description: |
        Keeps the ZID, replaces the API key, and ends every session, device token and OIDC token.
        The ZID that a version 2 hash derives becomes the account's alias. Second factors are kept.
      security: []
      parameters:
        - $ref: "#/components/parameters/DeviceHeader"
        - $ref: "#/components/parameters/DeviceCookie"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/NewCredential"}, {$ref: "#/components/schemas/SecondFactor"}]
              required: [zid, recovery_password]
              properties:
                zid: {$ref: "#/components/schemas/Zid", description: The account's own ZID or its alias.}
                recovery_password: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Provisioned"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotSignedIn"}
        "403": {$ref: "#/components/responses/Suspended"}
        "409": {$ref: "#/components/responses/Taken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/equation-change:
    post:
      operationId: changeEquation
      tags: [v3]
      summary: Replace a credential that is still held
      description: Has the same effects as a reissue.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Confirmation"}, {$ref: "#/components/schemas/NewCredential"}]
      responses:
        "200": {$ref: "#/components/responses/Provisioned"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "409": {$ref: "#/components/responses/Taken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/rotate-key:
    post:
      operationId: rotateKey
      tags: [v3]
      summary: Replace the API key
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200":
          description: The old key has stopped. Proofs made with it still verify.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [api_key]
                properties:
                  api_key: {$ref: "#/components/schemas/ApiKey"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/delete-account:
    post:
      operationId: deleteAccount
      tags: [v3]
      summary: Erase the account
      description: Its ZIDs are never given out again, and its chain stays. The genesis admin cannot be deleted.
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/passkey-challenge:
    post:
      operationId: getPasskeyChallenge
      tags: [factors]
      summary: Get the options for making or using a passkey
      description: The challenge works once, within 5 minutes, and only for its purpose.
      security: [{}, {session: []}, {sessionCookie: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [purpose]
              properties:
                purpose:
                  type: string
                  enum: [login, reissue, signup, add, confirm]
                  description: "`add` and `confirm` need a session, and their challenge works only in that session."
                display_name: {$ref: "#/components/schemas/Name", description: "With `signup`: what the authenticator calls the account."}
      responses:
        "200":
          description: Creation options for `signup` and `add`, and request options for the others.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [options]
                properties:
                  options: {oneOf: [{$ref: "#/components/schemas/CreationOptions"}, {$ref: "#/components/schemas/RequestOptions"}]}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/passkey-login:
    post:
      operationId: loginWithPasskey
      tags: [factors]
      summary: Trade a passkey's signature for a session
      description: A passkey counts as two factors, and no lock holds it off.
      security: []
      parameters:
        - $ref: "#/components/parameters/DeviceHeader"
        - $ref: "#/components/parameters/DeviceCookie"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [passkey]
              properties:
                passkey: {$ref: "#/components/schemas/Assertion", description: Made for a `login` challenge.}
      responses:
        "200": {$ref: "#/components/responses/SignedIn"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongPasskey"}
        "403": {$ref: "#/components/responses/Suspended"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/passkeys:
    post:
      operationId: addPasskey
      tags: [factors]
      summary: Add a passkey
      description: An account can have 10. A session that can only enrol becomes a full one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Confirmation"}]
              required: [credential]
              properties:
                credential: {$ref: "#/components/schemas/NewPasskey", description: Made for an `add` challenge.}
                name: {$ref: "#/components/schemas/Name", default: Passkey}
      responses:
        "201":
          description: The new passkey, and all the account's factors.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [passkey, factors]
                properties:
                  passkey: {$ref: "#/components/schemas/Passkey"}
                  factors: {$ref: "#/components/schemas/Factors"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/passkeys/{id}:
    post:
      operationId: renamePasskey
      tags: [factors]
      summary: Rename a passkey
      parameters: [{$ref: "#/components/parameters/Id"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties:
                name: {$ref: "#/components/schemas/Name"}
      responses:
        "200": {$ref: "#/components/responses/Factors"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/passkeys/{id}/remove:
    post:
      operationId: removePasskey
      tags: [factors]
      summary: Remove a passkey
      description: |
        An account that must have a second factor cannot remove its last one.
        Removing the last passkey needs `candidate_hash`. Whatever rested on the passkey is lowered, or ends.
      parameters: [{$ref: "#/components/parameters/Id"}]
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200": {$ref: "#/components/responses/Factors"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/LastWayIn"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/totp:
    post:
      operationId: beginTotp
      tags: [factors]
      summary: Get a secret for an authenticator app
      description: Nothing changes until `totp/confirm`. Codes are those of RFC 6238, with SHA-1, 6 digits and 30 seconds.
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200":
          description: The secret, shown once.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [secret, uri]
                properties:
                  secret: {type: string, pattern: "^[A-Z2-7]{32}$"}
                  uri: {type: string, pattern: "^otpauth://totp/", description: For a QR code.}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/totp/confirm:
    post:
      operationId: confirmTotp
      tags: [factors]
      summary: Turn the authenticator app on
      description: |
        Call it in the session that got the secret, within 15 minutes. Every other session ends.
        A session that can only enrol becomes a full one.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [otp]
              properties:
                otp: {type: string, description: "The app's present code, which is then spent."}
      responses:
        "200": {$ref: "#/components/responses/BackupCodes"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongFirstCode"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/totp/remove:
    post:
      operationId: removeTotp
      tags: [factors]
      summary: Turn the authenticator app off, with its backup codes
      description: An account that must have a second factor cannot remove its last one.
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200": {$ref: "#/components/responses/Factors"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/backup-codes:
    post:
      operationId: replaceBackupCodes
      tags: [factors]
      summary: Replace the backup codes
      description: The account must have an authenticator app.
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200": {$ref: "#/components/responses/BackupCodes"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq/pulse:
    get:
      operationId: getPulse
      tags: [zeq]
      summary: Get the time in Zeqonds
      security: []
      responses:
        "200":
          description: The server's clock.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [zeqond, phase, zeqondSec, pulseHz, unixMs]
                properties:
                  zeqond: {$ref: "#/components/schemas/Zeqond"}
                  phase: {$ref: "#/components/schemas/Phase"}
                  zeqondSec: {const: 0.777000777}
                  pulseHz: {const: 1.287}
                  unixMs: {type: integer}
    head:
      operationId: checkPulse
      tags: [zeq]
      summary: Check that the service answers
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}

  /api/zeq/chain/{publish_key}:
    get:
      operationId: getChain
      tags: [zeq]
      summary: Get a page of an account's audit chain
      security: []
      parameters:
        - {name: publish_key, in: path, required: true, schema: {$ref: "#/components/schemas/PublishKey"}}
        - $ref: "#/components/parameters/AfterSeq"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: Rows, oldest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Page"}]
                required: [rows]
                properties:
                  rows: {type: array, items: {$ref: "#/components/schemas/ChainRow"}}
        "400": {$ref: "#/components/responses/Invalid"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq/prove:
    post:
      operationId: prove
      tags: [zeq]
      summary: Spend a credit on a proof
      security: [{apiKey: []}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Statement"}}}
      responses:
        "200":
          description: The proof, the values that it binds, and the credits left.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [zeqState, zeqProof, credits]
                properties:
                  zeqState:
                    allOf: [{$ref: "#/components/schemas/Statement"}]
                    required: [zeqond, phase]
                    properties:
                      zeqond: {$ref: "#/components/schemas/Zeqond"}
                      phase: {$ref: "#/components/schemas/Phase"}
                  zeqProof: {$ref: "#/components/schemas/Hex64"}
                  credits: {type: integer, minimum: 0}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongKey"}
        "402": {$ref: "#/components/responses/NoCredits"}
        "403": {$ref: "#/components/responses/Suspended"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq/verify:
    post:
      operationId: verifyProof
      tags: [zeq]
      summary: Check a proof
      description: Free and read-only. The key must be of the account that made the proof.
      security: [{apiKey: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Statement"}]
              required: [zeqond, zeqProof]
              properties:
                zeqond: {$ref: "#/components/schemas/Zeqond"}
                zeqProof: {$ref: "#/components/schemas/Hex64", description: May be sent as `proof`.}
                expected:
                  type: object
                  properties:
                    value: {type: number}
                    tolerance: {type: number, minimum: 0, default: 0.001}
      responses:
        "200":
          description: The verdict, whether or not the proof holds.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [verified, valid, match, drift, phaseAtVerify, zeqondAtVerify, ageZeqonds]
                properties:
                  verified: {type: boolean, description: True for `exact` and `within_tolerance`.}
                  valid: {type: boolean, description: The same as `verified`.}
                  match: {enum: [exact, within_tolerance, out_of_tolerance, hmac_mismatch]}
                  drift: {type: number, minimum: 0, description: "|expected.value - masterSum|, or 0."}
                  phaseAtVerify: {$ref: "#/components/schemas/Phase"}
                  zeqondAtVerify: {$ref: "#/components/schemas/Zeqond"}
                  ageZeqonds: {type: integer}
                  code: {const: HMAC_MISMATCH, description: Only with `hmac_mismatch`.}
        "400": {$ref: "#/components/responses/InvalidProof"}
        "401": {$ref: "#/components/responses/WrongKey"}
        "403": {$ref: "#/components/responses/Suspended"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/providers:
    get:
      operationId: listProviders
      tags: [providers]
      summary: List the providers to offer
      security: []
      responses:
        "200":
          description: All of them, oldest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [providers]
                properties:
                  providers: {type: array, maxItems: 10, items: {$ref: "#/components/schemas/NamedProvider"}}
        "403": {$ref: "#/components/responses/ProvidersOff"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/providers/{id}/start:
    get:
      operationId: goToProvider
      tags: [providers]
      summary: Send the browser to a provider, to sign in
      security: []
      parameters:
        - $ref: "#/components/parameters/ProviderId"
        - {name: next, in: query, schema: {$ref: "#/components/schemas/OurPage"}}
        - {name: fresh, in: query, description: Ask for a new sign-in there., schema: {type: boolean}}
      responses:
        "302":
          description: To the provider, with the cookie `zeq_trip`. A signed-in browser that another site sent goes to `next`.
          headers:
            Location: {$ref: "#/components/headers/Location"}
        "400": {$ref: "#/components/responses/TripInvalid"}
        "403": {$ref: "#/components/responses/TripForbidden"}
        "404": {$ref: "#/components/responses/TripNotFound"}
        "429": {$ref: "#/components/responses/TripLimited"}
        "502": {$ref: "#/components/responses/ProviderDown"}
        "503": {$ref: "#/components/responses/TripUnavailable"}
    post:
      operationId: startTrip
      tags: [providers]
      summary: Start a trip to a provider, for a page
      description: "`link` is a confirmed route, `confirm` needs a session and `test` an admin's."
      security: [{}, {session: []}, {sessionCookie: []}]
      parameters: [{$ref: "#/components/parameters/ProviderId"}]
      requestBody:
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/SecondFactor"}]
              properties:
                purpose: {enum: [login, link, confirm, test], default: login}
                next: {$ref: "#/components/schemas/OurPage"}
                invitation: {$ref: "#/components/schemas/InvitationCode"}
                fresh: {type: boolean, description: "Ask for a new sign-in there, as every purpose but `login` does."}
                second_factor: {type: boolean, description: Ask for our own second factor even if the account need not show it.}
                candidate_hash: {$ref: "#/components/schemas/Hash"}
                provider_ticket: {$ref: "#/components/schemas/Ticket"}
                recovery_password: {type: string}
      responses:
        "200":
          description: Where to send the browser, which must be back within 15 minutes.
          headers:
            Set-Cookie: {$ref: "#/components/headers/TripCookie"}
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [url]
                properties:
                  url: {type: string}
        "400": {$ref: "#/components/responses/TripInvalid"}
        "401": {$ref: "#/components/responses/TripRefused"}
        "403": {$ref: "#/components/responses/TripForbidden"}
        "404": {$ref: "#/components/responses/TripNotFound"}
        "409": {$ref: "#/components/responses/TripTaken"}
        "413": {$ref: "#/components/responses/TripTooLarge"}
        "429": {$ref: "#/components/responses/TripLimited"}
        "502": {$ref: "#/components/responses/ProviderDown"}
        "503": {$ref: "#/components/responses/TripUnavailable"}

  /api/zeq-auth/providers/{id}/callback:
    get:
      operationId: returnFromProvider
      tags: [providers]
      summary: Finish a trip
      description: Works once, in the browser that started the trip.
      security: []
      parameters:
        - $ref: "#/components/parameters/ProviderId"
        - {name: state, in: query, required: true, schema: {type: string}}
        - {name: code, in: query, schema: {type: string}}
        - {name: error, in: query, schema: {type: string}}
      responses:
        "200":
          description: For the purpose `test`, a page that shows what the provider said.
          content: {text/html: {schema: {type: string}}}
        "302":
          description: |
            To the trip's `next`, with `provider` and `step` in the fragment:

            - `signed_in`: the session's cookies are set. `new=1` marks a new account, and `moving=1` one that is to add a way in of its own. A `ticket` comes if this sign-in can also confirm a change.
            - `second_factor`: send `ticket` to `provider-login`, with one of `methods`.
            - `confirmed`: send `ticket` to a confirmed route.
            - `linked`.
          headers:
            Location: {$ref: "#/components/headers/Location"}
        "400": {$ref: "#/components/responses/TripInvalid"}
        "401": {$ref: "#/components/responses/TripRefused"}
        "403": {$ref: "#/components/responses/TripForbidden"}
        "404": {$ref: "#/components/responses/TripNotFound"}
        "409": {$ref: "#/components/responses/TripTaken"}
        "502": {$ref: "#/components/responses/ProviderDown"}
        "503": {$ref: "#/components/responses/TripUnavailable"}

  /api/zeq-auth/provider-login:
    post:
      operationId: loginWithTicket
      tags: [providers]
      summary: Finish a provider's sign-in with a second factor
      description: Only in the browser that made the trip.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/SecondFactor"}]
              required: [provider_ticket]
              properties:
                provider_ticket: {$ref: "#/components/schemas/Ticket"}
      responses:
        "200":
          description: Signed in.
          headers:
            Set-Cookie: {$ref: "#/components/headers/SessionCookies"}
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/SignedIn"}]
                required: [moving]
                properties:
                  moving: {type: boolean, description: The person is to add a passkey or a password.}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongTicket"}
        "403": {$ref: "#/components/responses/TicketForbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/links/{id}/remove:
    post:
      operationId: removeLink
      tags: [providers]
      summary: Unlink a provider
      description: Without a passkey or another link, it needs `candidate_hash`. Only an admin removes an exclusive link. The provider's groups go with it.
      parameters: [{$ref: "#/components/parameters/Id"}]
      requestBody: {$ref: "#/components/requestBodies/Confirmation"}
      responses:
        "200":
          description: Those that are left.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [links]
                properties:
                  links: {$ref: "#/components/schemas/Links"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotConfirmed"}
        "403": {$ref: "#/components/responses/NotAllowed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/LastWayIn"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/command-code:
    post:
      operationId: getCommandCode
      tags: [v3]
      summary: Agree to sign in the `zeq` command, for the page
      description: Needs a sign-in from the last 15 minutes.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [code_challenge]
              properties:
                code_challenge: {type: string, pattern: "^[A-Za-z0-9._~-]{43}$", description: PKCE's S256.}
      responses:
        "200":
          description: It works once, within a minute, while this session lasts.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [code]
                properties:
                  code: {type: string}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/command-login:
    post:
      operationId: loginWithCommandCode
      tags: [v3]
      summary: Trade that code for a session
      description: The session has the browser's evidence, as old as that is.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [code, code_verifier]
              properties:
                code: {type: string}
                code_verifier: {type: string, pattern: "^[A-Za-z0-9._~-]{43,128}$"}
      responses:
        "200": {$ref: "#/components/responses/SignedIn"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/WrongTicket"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/accounts:
    get:
      operationId: listAccounts
      tags: [admin]
      summary: List or search the accounts
      parameters:
        - name: q
          in: query
          description: |
            Words that are each part of the name, email, username or ZID, in any order, case or accents.
            Whoever has exactly that email or username comes first. A whole ZID gives only that account.
          schema: {type: string}
        - {name: group, in: query, description: Only members of this group., schema: {type: string}}
        - {name: role, in: query, description: Only people with this role., schema: {$ref: "#/components/schemas/Role"}}
        - {name: after, in: query, description: The `next` of the page before., schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 50}}
      responses:
        "200":
          description: In order of name.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [accounts, next, indexing, total]
                properties:
                  accounts: {type: array, items: {$ref: "#/components/schemas/ListedPerson"}}
                  next: {$ref: "#/components/schemas/Next"}
                  indexing: {type: boolean, description: Older accounts are still being added to the list.}
                  total: {type: integer, description: "All accounts, whatever was searched for."}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/accounts/{zid}:
    get:
      operationId: inspectAccount
      tags: [admin]
      summary: Get one account, with its factors, sessions and grants
      description: Only the grants come in pages.
      parameters: [{$ref: "#/components/parameters/AccountName"}, {$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: The account, without its secrets.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/ManagedPerson"}, {$ref: "#/components/schemas/Standing"}]
                required: [predecessor, rescuer, passkeys_only, grants, next]
                properties:
                  predecessor: {oneOf: [{$ref: "#/components/schemas/AnyZid"}, {type: "null"}], description: The account that it succeeded.}
                  rescuer: {type: boolean, description: The `RescueCode` made this admin.}
                  passkeys_only:
                    type: boolean
                    description: They signed up with a passkey, have never shown the credential, and have no recovery password.
                  grants: {$ref: "#/components/schemas/Grants"}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Succeeded"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: updateAccount
      x-needs: Admin, fresh for some fields
      tags: [admin]
      summary: Change an account's profile, role, state, credits, sessions or second factors
      description: |
        A profile, a role, removing any second factor, and suspending or restoring an admin need a fresh sign-in.
        Only the genesis admin or a rescuer can remove that admin's factors.

        The genesis admin cannot be demoted, and only a rescuer can suspend or restore that account. Admins cannot
        suspend themselves. A v1 account has no credits and cannot be an admin.
      parameters: [{$ref: "#/components/parameters/AccountName"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Vouched"}]
              anyOf:
                - required: [suspended]
                - required: [add_credits]
                - required: [email]
                - required: [username]
                - required: [groups]
                - required: [role]
                - required: [sign_out]
                - required: [clear_second_factors]
                - required: [remove_passkey]
                - required: [remove_totp]
                - required: [end_session]
                - required: [remove_link]
              properties:
                suspended: {type: boolean}
                add_credits: {type: integer, minimum: 0, maximum: 1000000000}
                sign_out: {type: boolean, description: True ends every session and OIDC token. False counts as absent.}
                clear_second_factors: {type: boolean, description: True also signs the person out. False counts as absent.}
                remove_passkey: {$ref: "#/components/schemas/Id", description: The id of one of the account's passkeys.}
                remove_totp: {type: boolean, description: True turns the authenticator app off. False counts as absent.}
                end_session: {$ref: "#/components/schemas/Id", description: A `session_id`. The OIDC tokens that its browser began end too.}
                remove_link: {$ref: "#/components/schemas/Id", description: The id of one of the account's links.}
                allow_lockout: {type: boolean, description: "True lets an account's last proven way in go, unless it is one's own."}
      responses:
        "200":
          description: The account's new state.
          content: {application/json: {schema: {$ref: "#/components/schemas/ManagedPerson"}}}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/TakenOrLastWayIn"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: eraseAccount
      x-needs: Fresh admin
      tags: [admin]
      summary: Erase someone's account
      description: As `delete-account`, and for v1 accounts too. Needs a fresh sign-in. Its email can no longer `join`.
      parameters: [{$ref: "#/components/parameters/AccountName"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Succeeded"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/invitations:
    get:
      operationId: listInvitations
      tags: [admin]
      summary: List the invitations
      description: Each stays in the list until 30 days after its `expires_at`.
      parameters:
        - $ref: "#/components/parameters/AfterId"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: In no useful order.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [invitations, next]
                properties:
                  invitations: {type: array, items: {$ref: "#/components/schemas/Invitation"}}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: createInvitation
      x-needs: Fresh admin
      tags: [admin]
      summary: Invite someone
      description: Needs a fresh sign-in. Two live invitations may name one email or username, and the first to be used gets it.
      requestBody:
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/Vouched"}]
              properties:
                display_name: {$ref: "#/components/schemas/Name"}
                days: {type: integer, minimum: 1, maximum: 90, default: 7}
                send: {type: boolean, description: Mail the link to the invitation's email. Needs `MailFrom`.}
                succeeds:
                  type: string
                  minLength: 1
                  description: |
                    The ZID, email, username or subject of an account that is no admin's. Whoever uses the link takes its subject,
                    profile, groups and any suspension, and it closes. This ends any earlier such invitation. Needs `Succession`.
                subject: {$ref: "#/components/schemas/Subject", description: "The person's `sub` at another service, not shaped like a ZID or a machine's. Needs `Succession`."}
      responses:
        "201": {$ref: "#/components/responses/Invited"}
        "400": {$ref: "#/components/responses/InvalidOrNoMail"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/NoSuccessor"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/ProfileTaken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/invitations/{id}:
    delete:
      operationId: revokeInvitation
      tags: [admin]
      summary: Revoke an invitation
      description: One that has been used gets a 400.
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/invitations/{id}/send:
    post:
      operationId: sendInvitation
      x-needs: Fresh admin
      tags: [admin]
      summary: Mail an invitation again
      description: A link that has been sent is not kept. So a new invitation, with a new id and link, replaces this one, which must be live or expired.
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "201": {$ref: "#/components/responses/Invited"}
        "400": {$ref: "#/components/responses/InvalidOrNoMail"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/NoSuccessor"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/ProfileTaken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/people-lists:
    post:
      operationId: planList
      tags: [admin]
      summary: Say whom a list of people would invite
      description: |
        Stores nothing. To carry the plan out, take each `invite` row: revoke its `replaces`, then post its `invitation`.
        docs/operators/people-lists.md says which files are read.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: string, contentEncoding: base64, description: "At most 3 MiB, and 5,000 rows."}
                encoding: {type: string, description: "Such as `cp1250`, for text that is not Unicode."}
                groups: {$ref: "#/components/schemas/Groups", description: Added to everyone's.}
                role: {$ref: "#/components/schemas/Role", description: In place of the file's.}
                reinvite: {type: boolean, description: Also invite the rows that would be `held_back`.}
      responses:
        "200":
          description: The plan.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [source, columns, warnings, rows]
                properties:
                  source: {type: [string, "null"], description: The product whose export it seems to be.}
                  columns:
                    type: object
                    required: [used, ignored]
                    properties:
                      used:
                        type: array
                        items:
                          type: object
                          required: [title, field]
                          properties: {title: {type: string}, field: {type: string}}
                      ignored: {type: array, items: {type: string}}
                  warnings: {type: array, items: {type: string}}
                  rows:
                    type: array
                    items:
                      type: object
                      required: [row, outcome, reason, invitation, replaces, held_back]
                      properties:
                        row: {type: integer}
                        outcome: {enum: [invite, skipped, bad]}
                        reason: {type: [string, "null"]}
                        invitation:
                          type: [object, "null"]
                          required: [display_name, email, username, groups, role, subject]
                          properties:
                            display_name: {type: [string, "null"]}
                            email: {type: [string, "null"]}
                            username: {type: [string, "null"]}
                            groups: {$ref: "#/components/schemas/Groups"}
                            role: {$ref: "#/components/schemas/Role"}
                            subject: {type: [string, "null"]}
                        replaces: {type: array, items: {$ref: "#/components/schemas/Id"}}
                        held_back: {type: boolean, description: "Skipped for an earlier invitation that was not mailed, was used or was revoked."}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/providers:
    get:
      operationId: listProviderSettings
      tags: [admin]
      summary: List providers with their settings
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [providers]
                properties:
                  providers: {type: array, maxItems: 10, items: {$ref: "#/components/schemas/Provider"}}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: createProvider
      tags: [admin]
      summary: Add a provider
      x-needs: Fresh admin
      description: It calls nobody.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/ProviderChanges"}]
              required: [id, name, kind, client_id, client_secret]
      responses:
        "201": {$ref: "#/components/responses/SavedProvider"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/ProviderForbidden"}
        "409": {$ref: "#/components/responses/ProviderTaken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/providers/{id}:
    get:
      operationId: getProvider
      tags: [admin]
      summary: Show a provider
      parameters: [{$ref: "#/components/parameters/ProviderId"}]
      responses:
        "200": {$ref: "#/components/responses/SavedProvider"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: updateProvider
      tags: [admin]
      summary: Change a provider
      x-needs: Fresh admin
      description: Send at least one field. `id`, `kind` and `issuer` cannot change.
      parameters: [{$ref: "#/components/parameters/ProviderId"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ProviderChanges"
      responses:
        "200": {$ref: "#/components/responses/SavedProvider"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/ProviderForbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/ProviderTaken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteProvider
      tags: [admin]
      summary: Delete a provider
      x-needs: Fresh admin
      description: Its links stay, and work again if a provider with that issuer is added.
      parameters:
        - $ref: "#/components/parameters/ProviderId"
        - {name: allow_lockout, in: query, description: "Go on, though it strands other people.", schema: {type: boolean}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Stranding"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/providers/{id}/people:
    get:
      operationId: listLinkedPeople
      tags: [admin]
      summary: List who is linked to a provider
      parameters:
        - $ref: "#/components/parameters/ProviderId"
        - {name: after, in: query, description: The `next` of the page before., schema: {$ref: "#/components/schemas/Hex64"}}
      responses:
        "200":
          description: A page, in no useful order. It may be short or empty, and yet have a `next`.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [people, next]
                properties:
                  next: {type: [string, "null"]}
                  people:
                    type: array
                    maxItems: 500
                    items:
                      allOf: [{$ref: "#/components/schemas/LinkedPerson"}, {$ref: "#/components/schemas/LinkUse"}]
                      required: [depends]
                      properties:
                        depends: {type: boolean, description: "They have no proven password, no passkey and no other link that works."}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/providers/{id}/test:
    post:
      operationId: checkProvider
      tags: [admin]
      summary: Test a provider's settings
      parameters: [{$ref: "#/components/parameters/ProviderId"}]
      responses:
        "200":
          description: What could be found out with nobody signing in.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [checks, passed]
                properties:
                  passed: {type: boolean, description: None failed.}
                  checks:
                    type: array
                    items:
                      type: object
                      required: [name, state, detail]
                      properties:
                        name: {enum: [issuer, tenant, keys, secret, redirect_uri]}
                        state: {enum: [ok, failed, unknown]}
                        detail: {type: string}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/ProviderForbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/outbox:
    get:
      operationId: listMessages
      tags: [admin]
      summary: List the messages that have failed, and those that are waiting
      parameters: [{$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: Only `failed` comes in pages. Each stays in it for 30 days.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [failed, next, waiting, more_waiting]
                properties:
                  failed: {type: array, maxItems: 100, items: {$ref: "#/components/schemas/Message"}}
                  next: {$ref: "#/components/schemas/Next"}
                  waiting: {type: array, maxItems: 100, description: Soonest first., items: {$ref: "#/components/schemas/Message"}}
                  more_waiting: {type: boolean}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/outbox/{id}:
    get:
      operationId: getReceipt
      tags: [admin]
      summary: Say how a test message or an invitation's mail went
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200":
          description: Its state now.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [state, cause]
                properties:
                  state: {enum: [queued, sent, failed]}
                  cause: {$ref: "#/components/schemas/Cause"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: retryMessage
      tags: [admin]
      summary: Queue a failed message again
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: dismissMessage
      tags: [admin]
      summary: Remove a failed message
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/accounts/{zid}/logouts:
    get:
      operationId: listLogouts
      tags: [admin]
      summary: List which applications were told that a person's access ended
      description: Also for a deleted account. An application with no `backchannel_logout_uri` is in it only then, as `failed`.
      parameters: [{name: zid, in: path, required: true, schema: {$ref: "#/components/schemas/AnyZid"}}]
      responses:
        "200":
          description: One for each ending and application, newest first, from the last 1,000 tokens of the last 30 days.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [logouts]
                properties:
                  logouts: {type: array, maxItems: 50, items: {$ref: "#/components/schemas/Logout"}}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/sign-ins:
    get:
      operationId: listSignIns
      tags: [admin]
      summary: List sign-ins and refusals, of everyone, a person or an application
      parameters:
        - {name: zid, in: query, description: "A ZID, alias, email, username or subject.", schema: {type: string}}
        - {name: client_id, in: query, schema: {$ref: "#/components/schemas/Id"}}
        - {name: outcome, in: query, schema: {$ref: "#/components/schemas/SignInOutcome"}}
        - $ref: "#/components/parameters/AfterId"
      responses:
        "200": {$ref: "#/components/responses/SignIns"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Succeeded"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/webhooks:
    get:
      operationId: listWebhooks
      tags: [admin]
      summary: List webhooks
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [webhooks]
                properties:
                  webhooks: {type: array, maxItems: 20, items: {$ref: "#/components/schemas/Webhook"}}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: createWebhook
      tags: [admin]
      summary: Add a webhook
      x-needs: Fresh admin
      description: There can be 20. docs/developers/leaving.md says what is sent.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url, events]
              properties:
                url: {$ref: "#/components/schemas/ReceiverUrl"}
                events: {$ref: "#/components/schemas/WebhookEvents"}
      responses:
        "201": {$ref: "#/components/responses/SavedWebhook"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/webhooks/{id}:
    get:
      operationId: getWebhook
      tags: [admin]
      summary: Show a webhook
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200":
          description: Never with its secret.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Webhook"}]
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: updateWebhook
      tags: [admin]
      summary: Change a webhook, or replace its secret
      x-needs: Fresh admin
      description: Send at least one field. What waits to be sent goes to the new `url`, under the new secret.
      parameters: [{$ref: "#/components/parameters/Id"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                url: {$ref: "#/components/schemas/ReceiverUrl"}
                events: {$ref: "#/components/schemas/WebhookEvents"}
                rotate_secret: {type: boolean}
                keep_old_hours:
                  type: integer
                  minimum: 0
                  maximum: 168
                  description: For how long older secrets, up to four, sign too. 24 with `rotate_secret`. Alone, it can only shorten that.
      responses:
        "200": {$ref: "#/components/responses/SavedWebhook"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteWebhook
      tags: [admin]
      summary: Delete a webhook, and drop what waits for it
      x-needs: Fresh admin
      parameters: [{$ref: "#/components/parameters/Id"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/webhooks/{id}/deliveries:
    get:
      operationId: listDeliveries
      tags: [admin]
      summary: List a webhook's deliveries of the last 30 days
      parameters: [{$ref: "#/components/parameters/Id"}, {$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [deliveries, next]
                properties:
                  deliveries: {type: array, maxItems: 50, items: {$ref: "#/components/schemas/WebhookDelivery"}}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: sendDelivery
      tags: [admin]
      summary: Queue a test, which is tried once, or an earlier delivery again
      parameters: [{$ref: "#/components/parameters/Id"}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                again: {$ref: "#/components/schemas/Id", description: "A delivery that is no longer queued. It keeps its `webhook-id`."}
      responses:
        "202":
          description: The list says how it went.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [id]
                properties:
                  id: {$ref: "#/components/schemas/Id"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/mail/test:
    post:
      operationId: sendTestMail
      tags: [admin]
      summary: Queue a test message, which is tried once
      description: Each admin can send 50 in a day.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                to: {type: string, maxLength: 254, description: By default the caller's own email.}
      responses:
        "202":
          description: Ask `outbox/{id}` how it went.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [id]
                properties:
                  id: {$ref: "#/components/schemas/Id"}
        "400": {$ref: "#/components/responses/InvalidOrNoMail"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/settings:
    get:
      operationId: getSettings
      tags: [admin]
      summary: Get the template parameters that are in force
      responses:
        "200":
          description: Only a deployment changes them.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [stack, region, local, parameters]
                properties:
                  stack: {type: string}
                  region: {type: string}
                  local: {type: boolean, description: This is `zeq serve`.}
                  parameters:
                    type: array
                    items:
                      type: object
                      required: [name, value, secret, risk]
                      properties:
                        name: {type: string}
                        value: {type: string, description: "For a secret, `set` or empty."}
                        secret: {type: boolean}
                        risk: {type: [string, "null"], description: Why this value deserves a second look.}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/log:
    get:
      operationId: getAdminLog
      tags: [admin]
      summary: Get a page of the chain of admins' changes
      parameters:
        - $ref: "#/components/parameters/AfterSeq"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: Rows, oldest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Page"}]
                required: [rows]
                properties:
                  rows: {type: array, items: {$ref: "#/components/schemas/LogRow"}}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/clients:
    get:
      operationId: listClients
      tags: [admin]
      summary: List the OIDC clients
      parameters: [{$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: Each page is oldest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [clients, next]
                properties:
                  clients: {type: array, items: {$ref: "#/components/schemas/Client"}}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/NotAdmin"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      operationId: createClient
      x-needs: Admin, fresh for most settings
      tags: [admin]
      summary: Register an OIDC client
      description: A setting other than `name`, `redirect_uris` and `public` needs a fresh sign-in, unless it is the default.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/ClientSettings"}]
              required: [name]
              anyOf: [{required: [redirect_uris]}, {required: [grant_types]}]
              properties:
                public: {type: boolean, default: false, description: It has no secret and must use PKCE.}
      responses:
        "201": {$ref: "#/components/responses/SavedClient"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/admin/clients/{client_id}:
    post:
      operationId: updateClient
      x-needs: Admin, fresh for most settings
      tags: [admin]
      summary: Change a client's settings or secret
      description: Changing a setting other than `name` and `redirect_uris` needs a fresh sign-in. An empty list clears one.
      parameters: [{$ref: "#/components/parameters/ClientId"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: "#/components/schemas/ClientSettings"}]
              properties:
                rotate_secret: {type: boolean, default: false, description: The old secret stops at once.}
      responses:
        "200": {$ref: "#/components/responses/SavedClient"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotFresh"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteClient
      tags: [admin]
      summary: Remove a client and end its tokens
      parameters: [{$ref: "#/components/parameters/ClientId"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /.well-known/openid-configuration:
    get:
      operationId: discover
      tags: [oidc]
      summary: Get the provider's metadata
      security: []
      responses:
        "200":
          description: As in OpenID Connect Discovery 1.0.
          content: {application/json: {schema: {$ref: "#/components/schemas/Discovery"}}}
    head:
      operationId: checkDiscovery
      tags: [oidc]
      summary: Check that the metadata is served
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}

  /.well-known/oauth-authorization-server:
    get:
      operationId: discoverOAuth
      tags: [oidc]
      summary: Get the same metadata at OAuth's address
      security: []
      responses:
        "200":
          description: As in RFC 8414.
          content: {application/json: {schema: {$ref: "#/components/schemas/Discovery"}}}
    head:
      operationId: checkOAuthDiscovery
      tags: [oidc]
      summary: Check that the metadata is served at OAuth's address
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}

  /oidc/jwks:
    get:
      operationId: getKeys
      tags: [oidc]
      summary: Get the keys that check ID and access tokens
      security: []
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema:
                type: object
                required: [keys]
                properties:
                  keys:
                    type: array
                    minItems: 1
                    items:
                      type: object
                      required: [kty, use, alg, kid, "n", e]
                      properties:
                        kty: {const: RSA}
                        use: {const: sig}
                        alg: {const: RS256}
                        kid: {type: string}
                        "n": {type: string}
                        e: {type: string}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}
    head:
      operationId: checkKeys
      tags: [oidc]
      summary: Check that the keys can be read
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}
        "503": {$ref: "#/components/responses/Down"}

  /oidc/authorize:
    get:
      operationId: authorize
      tags: [oidc]
      summary: Start an authorization
      description: A wrong `client_id` or `redirect_uri` is a 400. Later errors go to the redirect URI.
      security: [{}, {sessionCookie: []}]
      parameters:
        - name: parameters
          in: query
          required: true
          style: form
          explode: true
          schema: {$ref: "#/components/schemas/AuthorizationRequest"}
      responses:
        "200": {$ref: "#/components/responses/FormPost"}
        "302": {$ref: "#/components/responses/Authorizing"}
        "400": {$ref: "#/components/responses/NavigationInvalid"}
        "429": {$ref: "#/components/responses/NavigationLimited"}
        "503": {$ref: "#/components/responses/NavigationUnavailable"}
    post:
      operationId: authorizeByForm
      tags: [oidc]
      summary: Start an authorization from a form
      security: [{}, {sessionCookie: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/AuthorizationRequest"}
      responses:
        "200": {$ref: "#/components/responses/FormPost"}
        "302": {$ref: "#/components/responses/Authorizing"}
        "303": {$ref: "#/components/responses/AgainAsGet"}
        "400": {$ref: "#/components/responses/NavigationInvalid"}
        "413": {$ref: "#/components/responses/NavigationInvalid"}
        "429": {$ref: "#/components/responses/NavigationLimited"}
        "503": {$ref: "#/components/responses/NavigationUnavailable"}

  /api/zeq-auth/consent:
    post:
      operationId: consent
      tags: [oidc]
      summary: Take the next step of an authorization, for the sign-in page
      security: [{}, {session: []}, {sessionCookie: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [request]
              properties:
                request: {type: string, description: "The `oidc` parameter of `/auth/`, good for 30 minutes."}
                decision: {type: string, enum: [allow, deny]}
                zid: {$ref: "#/components/schemas/AnyZid", description: "The account that was shown. If it is not the session's, nothing is granted."}
      responses:
        "200":
          description: What the page does next. After any step but `redirect`, it posts again.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [next, redirect_to, client, scopes, audiences, account, recovery_set, consent_days, sign_up, login_hint, fresh, refused]
                properties:
                  next:
                    enum: [login, second_factor, enrol, consent, redirect]
                    description: "`second_factor` is a new sign-in with a passkey or a code. `enrol` is setting one up."
                  redirect_to: {type: [string, "null"], description: With `redirect`. A refusal is a redirect too.}
                  client:
                    type: object
                    required: [name, redirect_origin]
                    properties:
                      name: {$ref: "#/components/schemas/Name"}
                      redirect_origin: {type: string}
                  scopes: {$ref: "#/components/schemas/Scopes"}
                  audiences: {$ref: "#/components/schemas/Audiences"}
                  account: {$ref: "#/components/schemas/ShownAccount"}
                  recovery_set: {type: [boolean, "null"], description: Whether that account has a recovery password.}
                  consent_days: {type: integer, description: How long a consent lasts.}
                  sign_up: {type: boolean, description: The application sent `prompt=create`.}
                  login_hint: {type: [string, "null"]}
                  fresh: {type: boolean, description: "The application sent `prompt=login` or `max_age`, so a provider must be asked for a new sign-in."}
                  refused: {enum: [groups, v1, null], description: "With `redirect`: why the person is not let in, for the page to say first."}
        "400": {$ref: "#/components/responses/Invalid"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /oidc/token:
    post:
      operationId: issueTokens
      x-needs: Client
      tags: [oidc]
      summary: Trade a code, a refresh token or a machine's secret for tokens
      description: |
        A code or a refresh token works once. A second use ends every token that descends from the code,
        except that the refresh token just spent still gets an answer for 30 seconds.
      security: [{}, {clientBasic: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              allOf: [{$ref: "#/components/schemas/ClientCredentials"}]
              required: [grant_type]
              properties:
                grant_type: {type: string, enum: [authorization_code, refresh_token, client_credentials]}
                code: {type: string, description: With `authorization_code`.}
                redirect_uri: {type: string, description: With `authorization_code`.}
                code_verifier: {type: string, description: If the request had a `code_challenge`.}
                refresh_token: {type: string, description: With `refresh_token`.}
                scope: {type: string, description: "With `refresh_token` or `client_credentials`, to ask for less. A refresh must keep `openid`."}
                resource: {$ref: "#/components/schemas/Resources"}
      responses:
        "200":
          description: The tokens.
          content:
            application/json:
              schema:
                type: object
                required: [token_type, access_token, expires_in, scope]
                anyOf:
                  - title: For a person
                    required: [id_token, refresh_token]
                  - title: For a person, if the client's `grant_types` lack `refresh_token`
                    required: [id_token]
                  - title: For a machine, with `client_credentials`
                    not: {anyOf: [{required: [id_token]}, {required: [refresh_token]}]}
                properties:
                  token_type: {const: Bearer}
                  access_token: {type: string}
                  id_token: {type: string}
                  refresh_token: {type: string}
                  expires_in: {type: integer}
                  scope: {type: string}
        "400": {$ref: "#/components/responses/OAuthInvalid"}
        "401": {$ref: "#/components/responses/OAuthUnauthorized"}
        "413": {$ref: "#/components/responses/OAuthInvalid"}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}

  /oidc/userinfo:
    get:
      operationId: getUserInfo
      tags: [oidc]
      summary: Say who an access token is about
      security: [{accessToken: []}]
      responses:
        "200": {$ref: "#/components/responses/UserInfo"}
        "401": {$ref: "#/components/responses/OAuthUnauthorized"}
        "403": {$ref: "#/components/responses/OAuthDenied"}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}
    post:
      operationId: getUserInfoByForm
      x-needs: Access token
      tags: [oidc]
      summary: Say who an access token is about, from a form
      security: [{}, {accessToken: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, properties: {access_token: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/UserInfo"}
        "400": {$ref: "#/components/responses/OAuthInvalid"}
        "401": {$ref: "#/components/responses/OAuthUnauthorized"}
        "403": {$ref: "#/components/responses/OAuthDenied"}
        "413": {$ref: "#/components/responses/OAuthInvalid"}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}

  /oidc/revoke:
    post:
      operationId: revokeToken
      x-needs: Client
      tags: [oidc]
      summary: End a token and all others from the same code
      security: [{}, {clientBasic: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              allOf: [{$ref: "#/components/schemas/ClientCredentials"}]
              required: [token]
              properties:
                token: {type: string, description: An access or refresh token.}
      responses:
        "200":
          description: Revoked, or not known.
          content:
            application/json:
              schema: {type: object}
        "400": {$ref: "#/components/responses/OAuthInvalid"}
        "401": {$ref: "#/components/responses/OAuthUnauthorized"}
        "413": {$ref: "#/components/responses/OAuthInvalid"}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}

  /oidc/introspect:
    post:
      operationId: introspectToken
      x-needs: Client with a secret
      tags: [oidc]
      summary: Say whether a token is good at this moment
      description: For a confidential client. The token must be its own, or be for one of its `audiences`.
      security: [{}, {clientBasic: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              allOf: [{$ref: "#/components/schemas/ClientCredentials"}]
              required: [token]
              properties:
                token: {type: string, description: An access or refresh token.}
      responses:
        "200":
          description: As in RFC 7662.
          content:
            application/json:
              schema:
                oneOf:
                  - {type: object, required: [active], properties: {active: {const: false}}}
                  - $ref: "#/components/schemas/ActiveToken"
        "400": {$ref: "#/components/responses/OAuthInvalid"}
        "401": {$ref: "#/components/responses/OAuthUnauthorized"}
        "413": {$ref: "#/components/responses/OAuthInvalid"}
        "503": {$ref: "#/components/responses/OAuthUnavailable"}

  /oidc/logout:
    get:
      operationId: endSession
      tags: [oidc]
      summary: Sign out at an application's request
      description: Ends the browser's session, and the tokens of every application that this session signed in to.
      security: [{}, {sessionCookie: []}]
      parameters:
        - name: parameters
          in: query
          style: form
          explode: true
          schema: {$ref: "#/components/schemas/SignOutRequest"}
      responses:
        "302": {$ref: "#/components/responses/SigningOut"}
        "400": {$ref: "#/components/responses/NavigationInvalid"}
        "503": {$ref: "#/components/responses/NavigationUnavailable"}
    post:
      operationId: endSessionByForm
      tags: [oidc]
      summary: Sign out at an application's request, from a form
      security: [{}, {sessionCookie: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/SignOutRequest"}
      responses:
        "302": {$ref: "#/components/responses/SigningOut"}
        "303": {$ref: "#/components/responses/AgainAsGet"}
        "400": {$ref: "#/components/responses/NavigationInvalid"}
        "413": {$ref: "#/components/responses/NavigationInvalid"}
        "503": {$ref: "#/components/responses/NavigationUnavailable"}

  /api/zeq-auth/end-session:
    post:
      operationId: confirmEndSession
      tags: [oidc]
      summary: Show or decide a sign-out that an application asked for, for the sign-in page
      security: [{}, {session: []}, {sessionCookie: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [request]
              properties:
                request: {type: string, description: "The `logout` parameter of `/auth/`, good for 30 minutes."}
                decision: {type: string, enum: [allow, deny], description: Only `allow` changes anything.}
      responses:
        "200":
          description: Who asks, and who was signed in.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [client, account, redirect_to]
                properties:
                  client:
                    type: [object, "null"]
                    required: [name]
                    properties:
                      name: {$ref: "#/components/schemas/Name"}
                  account: {$ref: "#/components/schemas/ShownAccount"}
                  redirect_to: {type: [string, "null"], description: "After `allow`: the application's URL, or `/auth/?signed_out=1`."}
        "400": {$ref: "#/components/responses/Invalid"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/applications:
    get:
      operationId: listApplications
      tags: [oidc]
      summary: List the applications that the caller may open
      description: Those with a `launch_url`, and with no `allowed_groups` or one of the caller's.
      parameters: [{$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: Each page is in order of name.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [applications, next]
                properties:
                  applications:
                    type: array
                    items:
                      type: object
                      required: [client_id, name, launch_url]
                      properties:
                        client_id: {$ref: "#/components/schemas/Id"}
                        name: {$ref: "#/components/schemas/Name"}
                        launch_url: {type: string}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/sign-ins:
    get:
      operationId: listOwnSignIns
      tags: [v3]
      summary: List the caller's sign-ins, and refused attempts on the account
      parameters:
        - {name: client_id, in: query, schema: {$ref: "#/components/schemas/Id"}}
        - {name: outcome, in: query, schema: {$ref: "#/components/schemas/SignInOutcome"}}
        - $ref: "#/components/parameters/AfterId"
      responses:
        "200": {$ref: "#/components/responses/SignIns"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/grants:
    get:
      operationId: listGrants
      tags: [oidc]
      summary: List the applications that the caller has let in
      parameters: [{$ref: "#/components/parameters/AfterId"}]
      responses:
        "200":
          description: Each page is newest first.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/Ok"}]
                required: [grants, next]
                properties:
                  grants: {$ref: "#/components/schemas/Grants"}
                  next: {$ref: "#/components/schemas/Next"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /api/zeq-auth/grants/{client_id}:
    delete:
      operationId: revokeGrant
      tags: [oidc]
      summary: Withdraw consent and end that application's tokens
      parameters: [{$ref: "#/components/parameters/ClientId"}]
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/register:
    post:
      operationId: v1Register
      tags: [v1]
      summary: Make a v1 account from an equation
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [displayName, equation]
              properties:
                displayName: {$ref: "#/components/schemas/Name"}
                equation: {$ref: "#/components/schemas/Equation"}
      responses:
        "201": {$ref: "#/components/responses/V1SignedIn"}
        "400": {$ref: "#/components/responses/InvalidEquation"}
        "403": {$ref: "#/components/responses/V1Closed"}
        "409": {$ref: "#/components/responses/Taken"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/login:
    post:
      operationId: v1Login
      tags: [v1]
      summary: Trade an equation for a session
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [equation]
              properties:
                equation: {$ref: "#/components/schemas/Equation"}
                zid: {$ref: "#/components/schemas/V1Zid", description: "If sent, it must be the equation's account."}
      responses:
        "200": {$ref: "#/components/responses/V1SignedIn"}
        "400": {$ref: "#/components/responses/InvalidEquation"}
        "401": {$ref: "#/components/responses/WrongSecret"}
        "403": {$ref: "#/components/responses/V1Refused"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/Locked"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/verify:
    post:
      operationId: v1Verify
      tags: [v1]
      summary: Say whose session a token is
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [token], properties: {token: {type: string}}}
      responses:
        "200":
          description: The session is live.
          content:
            application/json:
              schema:
                type: object
                required: [valid, zid, displayName]
                properties:
                  valid: {const: true}
                  zid: {$ref: "#/components/schemas/AnyZid"}
                  displayName: {$ref: "#/components/schemas/Name"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NotValid"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/profile:
    get:
      operationId: v1GetProfile
      tags: [v1]
      summary: Get the caller's profile
      responses:
        "200":
          description: The profile.
          content: {application/json: {schema: {$ref: "#/components/schemas/V1Profile"}}}
        "401": {$ref: "#/components/responses/NoSession"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/recovery/export:
    post:
      operationId: v1ExportProfile
      tags: [v1]
      summary: Get the profile, with a reminder to save the equation
      responses:
        "200":
          description: The profile. Nothing in it can recover the account.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/V1Profile"}]
                required: [hint]
                properties:
                  hint: {type: string}
        "401": {$ref: "#/components/responses/NoSession"}
        "403": {$ref: "#/components/responses/WrongOrigin"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /auth/health:
    get:
      operationId: v1GetHealth
      tags: [v1]
      summary: Check that the service can read its table
      security: []
      responses:
        "200":
          description: It can.
          content:
            application/json:
              schema:
                type: object
                required: [service, version, status, port, users, uptime, methods]
                properties:
                  service: {const: zeq-equation-auth}
                  version: {type: string}
                  status: {const: ok}
                  port: {type: integer, description: The port that the request came to.}
                  users: {type: integer, description: Accounts of both kinds.}
                  uptime: {type: integer, description: Seconds since this execution environment started.}
                  methods: {const: [equation-key]}
        "503": {$ref: "#/components/responses/Unavailable"}
    head:
      operationId: v1CheckHealth
      tags: [v1]
      summary: Check that the table can be read
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}
        "503": {$ref: "#/components/responses/Down"}

  /$default:
    summary: Every other method and path
    description: |
      API Gateway's catch-all. It serves the pages (`/auth/`, `/vault/`, `/admin/`, `/apps/zeqpm/`), their assets
      and CORS preflights. Anything else is a 404 with the code `NOT_FOUND`.

components:
  securitySchemes:
    session: {type: http, scheme: bearer, x-needs: Session, description: "A session token, v3 or v1."}
    sessionCookie: {type: apiKey, in: cookie, name: zeq_auth_token}
    apiKey: {type: http, scheme: bearer, x-needs: API key, description: An API key.}
    accessToken: {type: http, scheme: bearer, bearerFormat: JWT, x-needs: Access token, description: An OIDC access token.}
    clientBasic: {type: http, scheme: basic, description: An OIDC client's id and secret.}

  parameters:
    ClientId: {name: client_id, in: path, required: true, schema: {$ref: "#/components/schemas/Id"}}
    Id: {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/Id"}}
    ProviderId: {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/Slug"}}
    AccountName:
      name: zid
      in: path
      required: true
      description: The account's ZID, alias, email, username or subject, URL-encoded.
      schema: {type: string, pattern: "^[^ ]+$", examples: [ZEQ07450139397, ann@example.com]}
    AfterId: {name: after, in: query, description: The `next` of the page before., schema: {$ref: "#/components/schemas/Id"}}
    AfterSeq: {name: after, in: query, description: A `seq`., schema: {type: integer, minimum: -1, maximum: 1000000000000000, default: -1}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 500}}
    DeviceHeader:
      name: X-Zeq-Device
      in: header
      description: |
        An earlier `device_token`. Failures then count against that device alone, and the account has an
        allowance of its own when the address has used up its limit.
      schema: {type: string}
    DeviceCookie:
      name: zeq_device
      in: cookie
      description: The same, for up to 5 accounts, joined by `~`.
      schema: {type: string}

  headers:
    SessionCookies:
      description: |
        `zeq_auth_token` and `zeq_device`: HttpOnly, SameSite=Lax, and Secure except on plain-HTTP loopback.
        The session that the request's own cookie held has ended.
      required: true
      schema: {type: string}
    TripCookie: {description: "`zeq_trip`, which binds a trip to the browser.", required: true, schema: {type: string}}
    Location: {required: true, schema: {type: string}}
    Challenge: {required: true, schema: {type: string}}
    RetryAfter: {description: Seconds to wait., required: true, schema: {type: string, pattern: "^[1-9][0-9]*$"}}

  requestBodies:
    Confirmation:
      required: true
      content: {application/json: {schema: {$ref: "#/components/schemas/Confirmation"}}}

  responses:
    Done:
      description: Done. If that ended the caller's session, its cookie is cleared.
      content: {application/json: {schema: {$ref: "#/components/schemas/Ok"}}}
    Up:
      description: The GET would succeed.
    Down:
      description: Storage failed.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
    SignedIn:
      description: Signed in.
      headers:
        Set-Cookie: {$ref: "#/components/headers/SessionCookies"}
      content: {application/json: {schema: {$ref: "#/components/schemas/SignedIn"}}}
    Provisioned:
      description: Signed in, with a new API key.
      headers:
        Set-Cookie: {$ref: "#/components/headers/SessionCookies"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/SignedIn"}]
            required: [machine, message]
            properties:
              machine:
                allOf: [{$ref: "#/components/schemas/Machine"}]
                required: [api_key]
                properties:
                  api_key: {$ref: "#/components/schemas/ApiKey"}
              message: {type: string}
              suspended: {const: true, description: "Only for the successor of a suspended account. The credential is kept, but the token and key do not work."}
    Factors:
      description: The account's factors, as they now are.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}]
            required: [factors]
            properties:
              factors: {$ref: "#/components/schemas/Factors"}
    BackupCodes:
      description: Shown once. Each works once as an `otp`, and any older ones have stopped.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}]
            required: [backup_codes]
            properties:
              backup_codes: {type: array, minItems: 10, maxItems: 10, items: {type: string}}
    Invited:
      description: The invitation. Its code is shown this once.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Invitation"}]
            required: [invitation, url]
            properties:
              invitation: {$ref: "#/components/schemas/InvitationCode"}
              url: {type: string, pattern: "/auth/#invitation=zeq_inv_", description: The link to send.}
    SavedClient:
      description: The client.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Client"}]
            required: [client_secret]
            properties:
              client_secret: {type: [string, "null"], description: "Shown once, when it is made."}
    Authorizing:
      description: |
        To `/auth/?oidc=...` for sign-in or consent, or to tell a browser why its person is not let in.
        Otherwise to the redirect URI, with `code` or `error`, and `state` and `iss`.
      headers:
        Location: {$ref: "#/components/headers/Location"}
    FormPost:
      description: With `response_mode=form_post`, a page that posts the answer to the redirect URI.
      content: {text/html: {schema: {type: string}}}
    AgainAsGet:
      description: No session came. On to the same request as a GET, with which a browser sends the cookie.
      headers:
        Location: {$ref: "#/components/headers/Location"}
    SigningOut:
      description: |
        To `/auth/?logout=...` to ask the person first. Otherwise they are signed out, and go to the
        `post_logout_redirect_uri` with `state`, or to `/auth/?signed_out=1`.
      headers:
        Location: {$ref: "#/components/headers/Location"}
    SignIns:
      description: Newest first. A page may be short or empty, and yet have a `next`.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}]
            required: [sign_ins, next, days]
            properties:
              sign_ins: {type: array, maxItems: 50, items: {$ref: "#/components/schemas/SignInEntry"}}
              next: {$ref: "#/components/schemas/Next"}
              days: {type: integer, minimum: 0, description: "`SignInHistoryDays`. With 0, none is kept."}
    SavedWebhook:
      description: The webhook as it now is.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Webhook"}]
            required: [secret]
            properties:
              secret: {type: [string, "null"], pattern: "^whsec_", description: "Only when it is new, and never again."}
    SavedProvider:
      description: The provider. Its secret is never shown.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Provider"}]
    UserInfo:
      description: The person.
      content:
        application/json:
          schema:
            type: object
            required: [sub, amr, acr]
            properties:
              sub: {$ref: "#/components/schemas/Subject"}
              amr: {$ref: "#/components/schemas/Amr"}
              acr: {$ref: "#/components/schemas/Acr"}
              name: {$ref: "#/components/schemas/Name", description: With the `profile` scope.}
              preferred_username: {type: string, description: "With `profile`: the username, else the ZID in lower case."}
              email: {type: string, description: "With `email`: the profile's, else a stand-in that ends in `.invalid`."}
              email_verified: {const: true, description: Absent for a stand-in.}
              groups: {$ref: "#/components/schemas/Groups", description: With `groups`.}
    V1SignedIn:
      description: Signed in. No cookie is set.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/V1Person"}]
            required: [token]
            properties:
              token: {type: string, description: "Signed base64url JSON with `zid` and `exp` (ms), good for `SessionDays`."}

    Invalid:
      description: The body or a parameter is malformed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_REQUEST, MISSING_FIELDS]}}
    InvalidOrNoMail:
      description: The request is malformed, or asks for mail and there is no `MailFrom`.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_REQUEST, MISSING_FIELDS, MAIL_OFF]}}
    InvalidPassword:
      description: The body is malformed, or the new password is easy to guess.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_REQUEST, MISSING_FIELDS, WEAK_PASSWORD]}}
    InvalidProof:
      description: The body or the proof is malformed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_REQUEST, MISSING_FIELDS, INVALID_PROOF_FORMAT]}}
    InvalidEquation:
      description: The body is malformed, or the equation has no finite value.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [INVALID_REQUEST, MISSING_FIELDS, INVALID_EQUATION]}
              position: {type: integer, minimum: 1, description: "With `INVALID_EQUATION`: the character, counted from 1."}
    NoSession:
      description: No live session was sent, or it can only enrol a second factor.
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/Challenge"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_SESSION, ENROLMENT_REQUIRED]}}
    NotFresh:
      description: There is no full session, or this change needs a sign-in from the last 15 minutes.
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/Challenge"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_SESSION, ENROLMENT_REQUIRED, SIGN_IN_AGAIN]}}
    NotValid:
      description: The token is no live session, or can only enrol a second factor.
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/Challenge"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            required: [valid]
            properties:
              code: {enum: [INVALID_SESSION, ENROLMENT_REQUIRED]}
              valid: {const: false}
    WrongSecret:
      description: The secret is wrong, or there is no such account.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_CREDENTIALS]}}
    NotSignedIn:
      description: The secret is wrong, there is no such account, or the second factor is missing or wrong.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [INVALID_CREDENTIALS, SECOND_FACTOR_REQUIRED, INVALID_OTP, INVALID_PASSKEY, UNKNOWN_PASSKEY]}
              methods: {$ref: "#/components/schemas/Methods"}
    NotConfirmed:
      description: The session, the credential, the recovery password or a factor is wrong or missing.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code:
                enum:
                  - INVALID_SESSION
                  - ENROLMENT_REQUIRED
                  - INVALID_CREDENTIALS
                  - INVALID_TICKET
                  - RECOVERY_PASSWORD_REQUIRED
                  - SECOND_FACTOR_REQUIRED
                  - INVALID_OTP
                  - INVALID_PASSKEY
                  - UNKNOWN_PASSKEY
              methods: {$ref: "#/components/schemas/Methods"}
    WrongPasskey:
      description: No account has this passkey, or its answer does not check out.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [UNKNOWN_PASSKEY, INVALID_PASSKEY]}}
    WrongNewPasskey:
      description: The new passkey does not check out.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_PASSKEY]}}
    WrongFirstCode:
      description: No live session was sent, or the code is wrong.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_SESSION, INVALID_OTP]}}
    WrongKey:
      description: The API key is wrong or missing.
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/Challenge"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [INVALID_API_KEY]}}
    NoCredits:
      description: The account has no credits left.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [NO_CREDITS]}}
    WrongOrigin:
      description: The request came from a site that is neither the service nor in `AllowedOrigins`.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [ORIGIN_NOT_ALLOWED]}}
    Suspended:
      description: The secret is right but the account is suspended or must use its provider, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [ACCOUNT_SUSPENDED, PROVIDER_REQUIRED, ORIGIN_NOT_ALLOWED]}
              providers: {$ref: "#/components/schemas/RequiredProviders"}
    Forbidden:
      description: This account may not do that, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [FORBIDDEN, ORIGIN_NOT_ALLOWED]}}
    NoSuccessor:
      description: This account may not do that, that account can have no successor, `Succession` is off, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [FORBIDDEN, SUCCESSION_OFF, ORIGIN_NOT_ALLOWED]}}
    Closed:
      description: The invitation is missing or dead, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [REGISTRATION_CLOSED, ORIGIN_NOT_ALLOWED]}
              reason: {enum: [missing, unknown, expired, spent, revoked], description: With `REGISTRATION_CLOSED`.}
    V1Closed:
      description: Registration is by invitation, everyone must have a second factor, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [REGISTRATION_CLOSED, FORBIDDEN, ORIGIN_NOT_ALLOWED]}
              reason: {const: missing, description: With `REGISTRATION_CLOSED`.}
    V1Refused:
      description: The account is suspended, everyone must have a second factor, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [ACCOUNT_SUSPENDED, FORBIDDEN, ORIGIN_NOT_ALLOWED]}}
    NotAdmin:
      description: The session is not an admin's.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [FORBIDDEN]}}
    NotFound:
      description: What the request names does not exist.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [NOT_FOUND]}}
    Taken:
      description: The ZID is, or was, another account's. Nothing changed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [ZID_TAKEN]}}
    AnyTaken:
      description: The ZID, or the invitation's email, username or subject, is taken. Another credential helps only with the ZID.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [ZID_TAKEN, EMAIL_TAKEN, USERNAME_TAKEN, SUBJECT_TAKEN]}}
    ProfileTaken:
      description: The email, username or subject is taken, or the account to succeed is closed. Nothing changed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            oneOf:
              - required: [holder]
                properties:
                  code: {enum: [EMAIL_TAKEN, USERNAME_TAKEN]}
                  holder: {$ref: "#/components/schemas/AnyZid"}
              - properties:
                  code: {enum: [SUBJECT_TAKEN]}
                  holder: {$ref: "#/components/schemas/AnyZid", description: If a live account has it.}
                  invitation_id: {$ref: "#/components/schemas/Id", description: If a live invitation has it.}
              - $ref: "#/components/schemas/Succeeded"
    Succeeded:
      description: A successor has closed this account. Nothing changed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}, {$ref: "#/components/schemas/Succeeded"}]
    LastWayIn:
      description: This is the last passkey or link, and the credential was not shown. Nothing was removed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [LAST_WAY_IN]}}
    TakenOrLastWayIn:
      description: Another account has the email or the username, the change would lock the person out, or the account is closed. Nothing changed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            oneOf:
              - required: [holder]
                properties:
                  code: {enum: [EMAIL_TAKEN, USERNAME_TAKEN]}
                  holder: {$ref: "#/components/schemas/AnyZid"}
              - properties: {code: {enum: [LAST_WAY_IN]}}
              - $ref: "#/components/schemas/Succeeded"
    NotAllowed:
      description: This account may not do that, or not in that way, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [FORBIDDEN, PROVIDER_REQUIRED, ORIGIN_NOT_ALLOWED]}
              providers: {$ref: "#/components/schemas/RequiredProviders"}
    ProvidersOff:
      description: The parameter `Providers` is off.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [PROVIDERS_OFF]}
    ProviderForbidden:
      description: The session is not an admin's, `Providers` or `Succession` is off, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [FORBIDDEN, PROVIDERS_OFF, SUCCESSION_OFF, ORIGIN_NOT_ALLOWED]}
    ProviderTaken:
      description: Another provider has the id, the issuer or `keep_subject`.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [PROVIDER_TAKEN]}
    Stranding:
      description: People would be left with no way in. Nothing changed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [LAST_WAY_IN]}
              stranded: {type: array, maxItems: 20, items: {$ref: "#/components/schemas/LinkedPerson"}, description: Absent if it is the caller.}
              stranded_count: {type: integer}
              complete: {type: boolean, description: "False if it has over 2,000 links, so that not all were checked."}
    WrongTicket:
      description: The ticket or code is not good, or the second factor is missing or wrong.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [INVALID_TICKET, SECOND_FACTOR_REQUIRED, INVALID_OTP, INVALID_PASSKEY, UNKNOWN_PASSKEY]}
              methods: {$ref: "#/components/schemas/Methods"}
    TicketForbidden:
      description: The account must use another provider, `Providers` is off, or the `Origin` is not allowed.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties:
              code: {enum: [PROVIDER_REQUIRED, PROVIDERS_OFF, ORIGIN_NOT_ALLOWED]}
              providers: {$ref: "#/components/schemas/RequiredProviders"}
    TripInvalid:
      description: The body or a parameter is malformed.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [INVALID_REQUEST, MISSING_FIELDS]}
    TripRefused:
      description: The trip, the provider's answer, the session or a confirmation is not good.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [PROVIDER_REFUSED, INVALID_SESSION, ENROLMENT_REQUIRED, INVALID_CREDENTIALS, INVALID_TICKET, RECOVERY_PASSWORD_REQUIRED, SECOND_FACTOR_REQUIRED, INVALID_OTP, INVALID_PASSKEY, UNKNOWN_PASSKEY]}
              methods: {$ref: "#/components/schemas/Methods"}
    TripForbidden:
      description: This person may not join, sign in or link in this way, or a parameter is off.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [REGISTRATION_CLOSED, ACCOUNT_SUSPENDED, PROVIDER_REQUIRED, FORBIDDEN, PROVIDERS_OFF, SUCCESSION_OFF, ORIGIN_NOT_ALLOWED]}
              providers: {$ref: "#/components/schemas/RequiredProviders"}
              reason: {enum: [missing, unknown, expired, spent, revoked]}
    TripNotFound:
      description: There is no such provider, or the account has no link to it.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [NOT_FOUND]}
    TripTaken:
      description: The link, email, username or subject is another account's.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [LINK_TAKEN, EMAIL_TAKEN, USERNAME_TAKEN, SUBJECT_TAKEN]}
    TripTooLarge:
      description: The body is over its limit.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [BODY_TOO_LARGE]}
    TripLimited:
      description: There were too many requests or failures.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [RATE_LIMITED, ACCOUNT_LOCKED]}
    ProviderDown:
      description: The provider is down or slow, or its settings are wrong.
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [PROVIDER_UNAVAILABLE]}
    TripUnavailable:
      description: Storage failed.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        text/html: {schema: {type: string}}
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/TripError"}]
            properties:
              code: {enum: [UNAVAILABLE]}
    TooLarge:
      description: The body is over its limit.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [BODY_TOO_LARGE]}}
    RateLimited:
      description: Too many requests from this address, or for this account.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [RATE_LIMITED]}}
    Locked:
      description: Too many failed attempts, or too many requests from this address.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [ACCOUNT_LOCKED, RATE_LIMITED]}}
    Unavailable:
      description: Storage failed, or the service has the wrong account key. A write may or may not have happened.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Error"}]
            properties: {code: {enum: [UNAVAILABLE]}}
    OAuthInvalid:
      description: The request or its grant is refused.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties:
              error:
                enum: [invalid_request, invalid_grant, invalid_scope, invalid_target, unsupported_grant_type, unauthorized_client, access_denied]
    OAuthUnauthorized:
      description: The client's credentials or the access token are refused.
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/Challenge"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [invalid_client, invalid_token]}}
    OAuthDenied:
      description: The person is in none of the client's `allowed_groups`.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [access_denied]}}
    OAuthUnavailable:
      description: Storage failed.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [temporarily_unavailable]}}
    NavigationInvalid:
      description: The request is refused, and cannot be sent back to the application. A request that accepts `text/html` gets a page.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [invalid_request, invalid_grant, invalid_scope, unsupported_grant_type]}}
        text/html: {schema: {type: string}}
    NavigationLimited:
      description: This account has had too many codes in a minute. A request that accepts `text/html` gets a page.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [temporarily_unavailable]}}
        text/html: {schema: {type: string}}
    NavigationUnavailable:
      description: Storage failed. A request that accepts `text/html` gets a page.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/OAuthError"}]
            properties: {error: {enum: [temporarily_unavailable]}}
        text/html: {schema: {type: string}}

  schemas:
    Zid: {type: string, pattern: "^[Zz][Ee][Qq][0-9]{11}$", examples: [ZEQ07450139397]}
    V1Zid: {type: string, pattern: "^[Zz][Ee][Qq]-[0-9a-fA-F]{12}$", examples: [zeq-5d41402abc4b]}
    AnyZid: {oneOf: [{$ref: "#/components/schemas/Zid"}, {$ref: "#/components/schemas/V1Zid"}]}
    Subject: {type: string, pattern: "^[!-~]{1,255}$", description: "What applications get as `sub`: the ZID, unless an invitation carried another over."}
    Id: {type: string, pattern: "^[0-9a-fA-F]{32}$"}
    Hex64: {type: string, pattern: "^[0-9a-fA-F]{64}$"}
    Hash:
      type: string
      pattern: "^([0-9a-fA-F]{64}|[0-9a-fA-F]{128})$"
      description: 64 hex characters in version 2, and 128 in version 3. See docs/developers/credentials.md.
    ApiKey: {type: string, pattern: "^zeq_ak_[A-Za-z0-9]{44}$", description: Shown once.}
    PublishKey: {type: string, pattern: "^zsm_pub_[A-Za-z0-9]{32}$", description: Names the account's chain.}
    Name: {type: string, minLength: 1, maxLength: 64, description: "Any script, with a visible character and no control characters."}
    Time: {type: string, format: date-time, pattern: "^[0-9-]{10}T[0-9:]{8}Z$"}
    Zeqond: {type: integer, minimum: 0, maximum: 9007199254740991, description: "Unix nanoseconds div 777,000,777."}
    Phase: {type: number, minimum: 0, exclusiveMaximum: 1, description: The part of the Zeqond that has passed.}
    Equation: {type: string, minLength: 1, maxLength: 500, examples: ["x^2 + sin(y*pi)"]}
    Role: {type: string, enum: [user, admin]}
    Groups:
      type: array
      maxItems: 32
      description: Each is a name with no comma, semicolon or vertical bar. Letter case matters. A new one may hold no invisible character, nor a word in mixed alphabets.
      items: {type: string, minLength: 1, maxLength: 64, pattern: "^[^,;|]*$"}
    InvitationCode: {type: string, pattern: "^zeq_inv_[a-z0-9]{32}$", description: The part of the link after `invitation=`.}
    Next: {type: [string, "null"], description: "The `after` of the next page, or null on the last. A page before the last may be short or empty."}
    Base64Url: {type: string, pattern: "^[A-Za-z0-9_-]+$"}
    Methods:
      type: array
      minItems: 1
      description: "With `SECOND_FACTOR_REQUIRED`: the fields that this account can answer with."
      items: {enum: [otp, passkey]}
    Scopes:
      type: array
      description: "`openid`, `profile`, `email`, `groups`, `offline_access`, and the operator's own."
      items: {type: string}
    RedirectUris:
      type: array
      maxItems: 10
      description: https, http on loopback, or an app's own scheme. No fragment or wildcard.
      items: {type: string, maxLength: 1024}
    Audiences:
      type: array
      maxItems: 10
      description: The absolute URIs of the APIs that a client may get tokens for.
      items: {type: string, maxLength: 1024}
    Resources:
      type: array
      description: Each must be among the client's `audiences`, and is added to the access token's `aud`.
      items: {type: string}
    Amr:
      description: "`pwd` is the credential, `otp` a code, `pop` a passkey and `fed` a provider. `mfa` marks two factors."
      enum: [[pwd], [pwd, otp, mfa], [pop, mfa], [fed], [fed, mfa], [fed, otp, mfa], [fed, pop, mfa], [fed, pwd], [fed, pwd, mfa], [fed, pwd, otp, mfa]]
    Acr: {enum: ["urn:zeq-auth:acr:one-factor", "urn:zeq-auth:acr:two-factor"]}
    Ok: {type: object, required: [ok], properties: {ok: {const: true}}}
    Error:
      type: object
      required: [ok, code, error]
      properties:
        ok: {const: false}
        code: {type: string}
        error: {type: string, description: "A sentence for people. Match on `code`, not on this."}
    Succeeded:
      required: [successor]
      properties:
        code: {enum: [SUCCEEDED]}
        successor: {$ref: "#/components/schemas/Zid", description: The person's live account.}
    Cause: {type: [string, "null"], maxLength: 500, description: "Why the last attempt failed, in the other server's own words if it gave any."}
    Message:
      type: object
      required: [id, topic, what, to, state, cause, attempts, created_at, next_attempt_at]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        topic: {type: string, examples: [mail, logout, webhook, job], description: A job finds out whom to tell. It is listed only when it is stuck.}
        what: {type: string, description: "A mail's subject line, or the like."}
        to: {type: string, description: "An email, or a receiver's URL when it was queued."}
        state: {enum: [queued, failed]}
        cause: {$ref: "#/components/schemas/Cause"}
        attempts: {type: integer, minimum: 0}
        created_at: {$ref: "#/components/schemas/Time"}
        next_attempt_at: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    ReceiverUrl: {type: string, maxLength: 2048, description: "https at a public address. Loopback, by http too, only when the service is on it."}
    WebhookEvents:
      type: array
      minItems: 1
      maxItems: 5
      items: {type: string, enum: [person.created, person.updated, person.suspended, person.restored, person.deleted]}
    Webhook:
      type: object
      required: [id, url, events, created_at, old_secrets_until]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        url: {$ref: "#/components/schemas/ReceiverUrl"}
        events: {$ref: "#/components/schemas/WebhookEvents"}
        created_at: {$ref: "#/components/schemas/Time"}
        old_secrets_until: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    WebhookDelivery:
      type: object
      required: [id, payload, state, cause, attempts, created_at]
      properties:
        id: {$ref: "#/components/schemas/Id", description: Its `webhook-id`.}
        payload:
          type: object
          required: [type, timestamp, data]
          properties:
            type: {type: string, description: "One of the webhook's `events`, or `webhook.test`."}
            timestamp: {$ref: "#/components/schemas/Time"}
            data:
              type: object
              required: [zid, subject]
              properties:
                zid: {$ref: "#/components/schemas/AnyZid"}
                subject: {type: string}
                predecessor: {$ref: "#/components/schemas/AnyZid", description: Only for a succession.}
        state: {enum: [queued, sent, failed]}
        cause: {$ref: "#/components/schemas/Cause"}
        attempts: {type: integer, minimum: 0}
        created_at: {$ref: "#/components/schemas/Time"}
    Logout:
      type: object
      required: [client_id, name, at, why, sessions, told, state, cause, failed_ids]
      properties:
        client_id: {$ref: "#/components/schemas/Id"}
        name: {$ref: "#/components/schemas/Name"}
        at: {$ref: "#/components/schemas/Time"}
        why: {enum: [signed_out, suspended, deleted, succeeded, consent_withdrawn, groups, application_changed, sign_in_again]}
        sessions: {type: integer, minimum: 1, description: How many logout tokens it is due.}
        told: {type: integer, minimum: 0, description: How many it has taken.}
        state: {enum: [queued, sent, failed], description: "The worst of them. `queued` with a `cause` will be tried again."}
        cause: {$ref: "#/components/schemas/Cause"}
        failed_ids: {type: array, maxItems: 100, description: "For `POST outbox/{id}`.", items: {$ref: "#/components/schemas/Id"}}
    SignInOutcome:
      type: string
      enum: [signed_in, refused, interrupted]
      description: "`interrupted`: the first step was right, and a second factor was asked for."
    SignInEntry:
      type: object
      required: [id, at, zid, display_name, email, outcome, reason, how, provider, client_id, client_name, address, user_agent]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        at: {$ref: "#/components/schemas/Time"}
        zid:
          oneOf: [{$ref: "#/components/schemas/AnyZid"}, {type: "null"}]
          description: Null if it belongs to nobody. A wrong Simple password derives another ZID, so that is one.
        display_name: {type: [string, "null"]}
        email: {type: [string, "null"]}
        outcome: {$ref: "#/components/schemas/SignInOutcome"}
        reason: {type: [string, "null"], description: "An error's code, or for an application `NOT_IN_GROUPS` or `V1_ACCOUNT`."}
        how: {type: array, items: {enum: [credential, passkey, code, provider, recovery, command]}}
        provider: {type: [string, "null"], description: Its id.}
        client_id:
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
          description: Null for a sign-in to the service itself.
        client_name: {type: [string, "null"], description: Null too once it has been deleted.}
        address: {type: string, description: "IPv4, or an IPv6 /64."}
        user_agent: {type: string, maxLength: 200, description: Whatever the visitor sent.}
    OAuthError:
      type: object
      required: [error, error_description]
      properties:
        error: {type: string}
        error_description: {type: string}
    NewCredential:
      type: object
      required: [equation_hash, equation_salt]
      properties:
        equation_hash: {$ref: "#/components/schemas/Hash"}
        equation_salt: {$ref: "#/components/schemas/Hex64"}
        hash_version: {type: integer, enum: [2, 3], default: 2}
    SecondFactor:
      type: object
      description: Needed if the account has an authenticator app, or has a passkey and must have a second factor.
      properties:
        otp: {type: string, description: "A code from the app, or a backup code. Spaces and dashes are ignored. It works once."}
        passkey: {$ref: "#/components/schemas/Assertion", description: "Made for a `login`, `reissue` or `confirm` challenge, as the route is."}
    Confirmation:
      description: |
        The current credential, a provider's ticket, or a passkey alone. A wrong credential locks this session's counter alone.
        A v1 account gets 403.
      allOf: [{$ref: "#/components/schemas/SecondFactor"}]
      anyOf: [{required: [candidate_hash]}, {required: [passkey]}, {required: [provider_ticket]}]
      properties:
        provider_ticket: {$ref: "#/components/schemas/Ticket"}
        candidate_hash: {$ref: "#/components/schemas/Hash"}
        recovery_password: {type: string, description: "Required once one is set, unless a code or a passkey is sent."}
    NewPasskey:
      type: object
      description: The result of `navigator.credentials.create()`, as its `toJSON()` gives it. Leave out any PRF result.
      required: [id, rawId, type, response]
      properties:
        id: {type: string}
        rawId: {type: string}
        type: {const: public-key}
        response:
          type: object
          required: [clientDataJSON, attestationObject]
          properties:
            clientDataJSON: {type: string}
            attestationObject: {type: string}
    Assertion:
      type: object
      description: The result of `navigator.credentials.get()`, as its `toJSON()` gives it. Leave out any PRF result.
      required: [id, rawId, type, response]
      properties:
        id: {type: string}
        rawId: {type: string}
        type: {const: public-key}
        response:
          type: object
          required: [clientDataJSON, authenticatorData, signature]
          properties:
            clientDataJSON: {type: string}
            authenticatorData: {type: string}
            signature: {type: string}
            userHandle: {type: string}
    KnownPasskeys:
      type: array
      description: The session's passkeys, for `add` and `confirm`. Otherwise empty.
      items:
        type: object
        required: [type, id]
        properties:
          type: {const: public-key}
          id: {$ref: "#/components/schemas/Base64Url"}
    CreationOptions:
      type: object
      description: For `PublicKeyCredential.parseCreationOptionsFromJSON()`.
      required: [challenge, timeout, rp, user, pubKeyCredParams, excludeCredentials, authenticatorSelection, attestation]
      properties:
        challenge: {$ref: "#/components/schemas/Base64Url"}
        timeout: {type: integer, description: Milliseconds.}
        rp:
          type: object
          required: [id, name]
          properties:
            id: {type: string, description: The service's host name.}
            name: {type: string}
        user:
          type: object
          required: [id, name, displayName]
          properties:
            id: {$ref: "#/components/schemas/Base64Url"}
            name: {type: string}
            displayName: {type: string}
        pubKeyCredParams:
          type: array
          items:
            type: object
            required: [type, alg]
            properties:
              type: {const: public-key}
              alg: {enum: [-7, -8, -257], description: "ES256, Ed25519 and RS256."}
        excludeCredentials: {$ref: "#/components/schemas/KnownPasskeys"}
        authenticatorSelection:
          type: object
          required: [residentKey, requireResidentKey, userVerification]
          properties:
            residentKey: {const: required}
            requireResidentKey: {const: true}
            userVerification: {const: required}
        attestation: {const: none}
    RequestOptions:
      type: object
      description: For `PublicKeyCredential.parseRequestOptionsFromJSON()`.
      required: [challenge, timeout, rpId, userVerification, allowCredentials]
      properties:
        challenge: {$ref: "#/components/schemas/Base64Url"}
        timeout: {type: integer, description: Milliseconds.}
        rpId: {type: string, description: The service's host name.}
        userVerification: {const: required}
        allowCredentials: {$ref: "#/components/schemas/KnownPasskeys"}
    Passkey:
      type: object
      required: [id, name, created_at, last_used_at]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {$ref: "#/components/schemas/Name"}
        created_at: {$ref: "#/components/schemas/Time"}
        last_used_at: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    Factors:
      type: object
      required: [totp, backup_codes_left, passkeys, required]
      properties:
        totp: {type: boolean}
        backup_codes_left: {type: integer, minimum: 0, maximum: 10}
        passkeys: {type: array, maxItems: 10, items: {$ref: "#/components/schemas/Passkey"}}
        required: {type: boolean, description: The `SecondFactor` parameter applies to this account.}
    Vouched:
      type: object
      description: What only an admin can set. An empty string or list clears a field.
      properties:
        email: {type: string, maxLength: 254, description: "Stored in lower case. Unique in any letter case or spelling of the domain. A new one may hold no invisible or imitating character."}
        username: {type: string, pattern: "^[A-Za-z0-9._-]{0,64}$", description: Stored in lower case. Unique and not shaped like a ZID.}
        groups: {$ref: "#/components/schemas/Groups"}
        role: {$ref: "#/components/schemas/Role"}
    Profile:
      type: object
      required: [role, email, username, groups]
      properties:
        role: {$ref: "#/components/schemas/Role"}
        email: {type: [string, "null"]}
        username: {type: [string, "null"], pattern: "^[a-z0-9._-]{1,64}$"}
        groups: {$ref: "#/components/schemas/Groups"}
    Person:
      allOf: [{$ref: "#/components/schemas/Profile"}]
      required: [zid, subject, display_name]
      properties:
        subject: {$ref: "#/components/schemas/Subject"}
        zid: {$ref: "#/components/schemas/AnyZid"}
        display_name: {$ref: "#/components/schemas/Name"}
    ListedPerson:
      allOf: [{$ref: "#/components/schemas/Person"}]
      required: [suspended, v1, second_factor, created_at, last_seen_at]
      properties:
        suspended: {type: boolean}
        v1: {type: boolean}
        second_factor: {type: boolean, description: The account has one.}
        created_at: {$ref: "#/components/schemas/Time"}
        last_seen_at: {$ref: "#/components/schemas/Time"}
    ManagedPerson:
      allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/ListedPerson"}]
      required: [credits]
      properties:
        credits: {type: [integer, "null"], minimum: 0, description: Null for a v1 account.}
    ShownAccount:
      type: [object, "null"]
      required: [zid, display_name]
      properties:
        zid: {$ref: "#/components/schemas/AnyZid"}
        display_name: {$ref: "#/components/schemas/Name"}
    Offer:
      description: What an invited person's account starts with.
      allOf: [{$ref: "#/components/schemas/Profile"}]
      required: [display_name, expires_at]
      properties:
        display_name: {oneOf: [{$ref: "#/components/schemas/Name"}, {type: "null"}]}
        expires_at: {$ref: "#/components/schemas/Time"}
    Invitation:
      allOf: [{$ref: "#/components/schemas/Offer"}]
      required: [id, state, reason, paused, created_at, created_by, used_by, succeeds, subject, mail, mail_cause]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        state:
          enum: [live, spent, expired, revoked]
          description: Whatever else ends one, such as its maker's demotion, counts as revoked.
        reason: {type: [string, "null"], description: Why it is not live.}
        paused: {type: boolean, description: It counts as revoked only while `Succession` is off.}
        succeeds: {oneOf: [{$ref: "#/components/schemas/AnyZid"}, {type: "null"}]}
        subject: {oneOf: [{$ref: "#/components/schemas/Subject"}, {type: "null"}]}
        mail: {enum: [queued, sent, failed, null], description: "`sent` means that the mail server took it. One that is used or revoked first is not sent, and has null."}
        mail_cause: {$ref: "#/components/schemas/Cause"}
        created_at: {$ref: "#/components/schemas/Time"}
        created_by: {oneOf: [{$ref: "#/components/schemas/Zid"}, {type: "null"}], description: Null if it was asked for at `join`.}
        used_by: {oneOf: [{$ref: "#/components/schemas/Zid"}, {type: "null"}]}
    SignedIn:
      allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Person"}]
      required: [token, device_token, expires_at, zeqond, second_factor, enrolment_required]
      properties:
        token: {type: string, description: "The session, good for `SessionDays`: 7 days by default."}
        device_token: {type: string, description: Send it with later logins and reissues.}
        expires_at: {$ref: "#/components/schemas/Time"}
        zeqond: {$ref: "#/components/schemas/Zeqond"}
        second_factor: {type: boolean, description: The account has one.}
        enrolment_required: {type: boolean, description: The session can only enrol a second factor until the account has one.}
    Machine:
      type: object
      required: [publish_key, credits]
      properties:
        publish_key: {$ref: "#/components/schemas/PublishKey"}
        credits: {type: integer, minimum: 0}
    Account:
      allOf: [{$ref: "#/components/schemas/Ok"}, {$ref: "#/components/schemas/Person"}, {$ref: "#/components/schemas/Standing"}]
      required: [created_at, last_seen_at, hash_version, alias, machine]
      properties:
        created_at: {$ref: "#/components/schemas/Time"}
        last_seen_at: {$ref: "#/components/schemas/Time"}
        hash_version: {enum: [1, 2, 3], description: 1 for a v1 account.}
        alias: {oneOf: [{$ref: "#/components/schemas/Zid"}, {type: "null"}]}
        machine: {oneOf: [{$ref: "#/components/schemas/Machine"}, {type: "null"}], description: Null for a v1 account.}
    Slug: {type: string, pattern: "^[a-z0-9][a-z0-9-]{0,31}$"}
    OurPage: {type: string, default: /auth/, description: "`/auth/`, `/vault/`, `/admin/` or `/apps/zeqpm/`, with any query and no fragment."}
    Ticket: {type: string, description: "From the fragment that ends a trip. It works once, within five minutes."}
    TripError:
      description: A request that accepts `text/html` gets a page in its place.
      allOf: [{$ref: "#/components/schemas/Error"}]
      properties:
        next: {type: string, description: The page that the trip began on.}
        provider: {$ref: "#/components/schemas/Slug", description: If another account there might do.}
    NamedProvider:
      type: object
      required: [id, name, kind]
      properties:
        id: {$ref: "#/components/schemas/Slug"}
        name: {$ref: "#/components/schemas/Name"}
        kind: {enum: [google, entra, github, oidc]}
    RequiredProviders: {type: array, items: {$ref: "#/components/schemas/NamedProvider"}, description: "With `PROVIDER_REQUIRED`: the account's only ways in."}
    ProviderSettings:
      type: object
      description: docs/operators/providers.md explains each.
      properties:
        id: {$ref: "#/components/schemas/Slug"}
        name: {$ref: "#/components/schemas/Name"}
        kind: {enum: [google, entra, github, oidc]}
        issuer: {type: string, maxLength: 512, description: Needed for `entra` and `oidc`.}
        client_id: {type: string, minLength: 1, maxLength: 255}
        join: {enum: [invited, domains, anyone]}
        domains: {type: array, maxItems: 50, items: {type: string}}
        groups: {type: object, maxProperties: 32, additionalProperties: {type: string}, description: Its groups to ours.}
        trust_second_factor: {enum: [never, amr, always]}
        exclusive: {type: boolean}
        keep_subject: {type: boolean}
        moving: {type: boolean}
    ProviderChanges:
      allOf: [{$ref: "#/components/schemas/ProviderSettings"}]
      properties:
        client_secret: {type: string, minLength: 1, maxLength: 1024}
    Provider:
      allOf: [{$ref: "#/components/schemas/ProviderSettings"}]
      required: [id, name, kind, issuer, client_id, join, domains, groups, trust_second_factor, exclusive, keep_subject, moving, redirect_uri, created_at]
      properties:
        redirect_uri: {type: string, description: To register at the provider.}
        created_at: {$ref: "#/components/schemas/Time"}
    LinkedPerson:
      type: object
      required: [zid, display_name, email]
      properties:
        zid: {$ref: "#/components/schemas/Zid"}
        display_name: {$ref: "#/components/schemas/Name"}
        email: {type: [string, "null"]}
    LinkUse:
      type: object
      required: [label, linked_at, last_used_at]
      properties:
        label: {type: string, description: "The email or login there, which nothing rests on."}
        linked_at: {$ref: "#/components/schemas/Time"}
        last_used_at: {$ref: "#/components/schemas/Time"}
    Links:
      type: array
      maxItems: 10
      items:
        allOf: [{$ref: "#/components/schemas/LinkUse"}]
        required: [id, provider, exclusive, moving, groups_unknown]
        properties:
          id: {$ref: "#/components/schemas/Id"}
          provider: {oneOf: [{$ref: "#/components/schemas/NamedProvider"}, {type: "null"}], description: "Null if it was deleted, or `Providers` is off."}
          exclusive: {type: boolean}
          moving: {type: boolean}
          groups_unknown: {type: boolean, description: "The provider withheld its groups at the last sign-in, so ours were left alone."}
    Standing:
      type: object
      description: How an account is protected, and where it is signed in.
      required: [genesis, recovery_set, factors, sessions, succession, has_credential, links, depends_on_provider]
      properties:
        has_credential: {type: boolean, description: "False for an account that came by a provider, until `equation-change` gives it one."}
        links: {$ref: "#/components/schemas/Links"}
        depends_on_provider: {type: boolean, description: "It has a link, but no proven password and no passkey."}
        succession:
          type: [object, "null"]
          description: The live invitation that would close this account. A sign-in ends it.
          required: [invitation_id, created_at, expires_at]
          properties:
            invitation_id: {$ref: "#/components/schemas/Id"}
            created_at: {$ref: "#/components/schemas/Time"}
            expires_at: {$ref: "#/components/schemas/Time"}
        genesis: {type: boolean, description: This is the first admin.}
        recovery_set: {type: boolean}
        factors: {$ref: "#/components/schemas/Factors"}
        sessions:
          description: Newest first. At most 500, and the caller's own.
          type: array
          items:
            type: object
            required: [session_id, created_at, expires_at, user_agent, current]
            properties:
              session_id: {$ref: "#/components/schemas/Id"}
              created_at: {$ref: "#/components/schemas/Time"}
              expires_at: {$ref: "#/components/schemas/Time"}
              user_agent: {type: string}
              current: {type: boolean}
    Page:
      description: A page of a chain, less its rows.
      allOf: [{$ref: "#/components/schemas/Ok"}]
      required: [next, public_key]
      properties:
        next: {type: [integer, "null"], description: The `after` of the next page.}
        public_key: {$ref: "#/components/schemas/Hex64", description: The deployment's Ed25519 key. The admin log has one of its own.}
    SignedRow:
      type: object
      required: [seq, zeqond, event, detail, prev, hash, signature]
      properties:
        seq: {type: integer, minimum: 0}
        zeqond: {$ref: "#/components/schemas/Zeqond"}
        prev:
          $ref: "#/components/schemas/Hex64"
          description: The last row's hash. In row 0, the SHA-256 of the publish key, or of `admin-log`.
        hash: {$ref: "#/components/schemas/Hex64", description: SHA-256 of `prev|seq|zeqond|event|detail`.}
        signature: {type: string, pattern: "^[0-9a-f]{128}$", description: Ed25519 over the 32 bytes of the hash.}
    ChainRow:
      allOf: [{$ref: "#/components/schemas/SignedRow"}]
      properties:
        event:
          enum:
            - register
            - login
            - logout
            - recovery_set
            - reissue
            - change
            - key_rotation
            - suspension
            - deletion
            - rename
            - profile
            - role
            - totp_on
            - totp_off
            - backup_codes
            - passkey_added
            - passkey_renamed
            - passkey_removed
            - factors_cleared
            - provider_linked
            - provider_unlinked
            - successor_invited
            - succeeded
        detail: {type: string, description: "Words such as `all`, `lifted` and `failed=3`, separated by spaces."}
    LogRow:
      allOf: [{$ref: "#/components/schemas/SignedRow"}]
      properties:
        event:
          enum:
            - account_updated
            - account_deleted
            - invitation_created
            - invitation_revoked
            - admin_joined
            - successor_joined
            - subject_joined
            - mail_tested
            - message_retried
            - message_dismissed
            - client_created
            - client_updated
            - client_deleted
            - provider_created
            - provider_updated
            - provider_deleted
            - webhook_created
            - webhook_updated
            - webhook_deleted
            - webhook_tested
            - rescue
        detail:
          type: string
          contentMediaType: application/json
          description: An object with `by` (a ZID), `target` (a ZID or an id), the fields that were set, and in `was` the earlier values of those that changed.
    Statement:
      type: object
      required: [operators, masterSum]
      properties:
        operators: {type: array, minItems: 1, maxItems: 64, items: {type: string}, description: May be sent as `operatorIds`.}
        masterSum: {type: number, description: May be sent as `R_t`.}
    ClientSettings:
      type: object
      description: docs/developers/oidc.md explains each, and gives its default.
      properties:
        name: {$ref: "#/components/schemas/Name"}
        redirect_uris: {$ref: "#/components/schemas/RedirectUris", description: "At least one, unless `grant_types` lacks `authorization_code`."}
        post_logout_redirect_uris: {$ref: "#/components/schemas/RedirectUris"}
        launch_url: {type: [string, "null"], maxLength: 1024, description: "Where people go to open it: https, or http on loopback. An empty string clears it."}
        backchannel_logout_uri: {type: [string, "null"], maxLength: 2048, description: "Where logout tokens go: https at a public address. An empty string clears it."}
        token_minutes: {type: integer, minimum: 1, maximum: 10, description: How long its ID and access tokens last.}
        allowed_groups: {$ref: "#/components/schemas/Groups", description: Empty means everyone.}
        trusted: {type: boolean, description: People are not asked for consent.}
        scopes:
          type: array
          maxItems: 32
          description: What it may ask for besides `openid`. ASCII with no space, comma, double quote or backslash.
          items: {type: string, minLength: 1, maxLength: 128}
        audiences: {$ref: "#/components/schemas/Audiences"}
        require_pkce: {type: boolean}
        require_second_factor: {type: boolean}
        grant_types:
          type: array
          minItems: 1
          maxItems: 3
          description: Must hold `authorization_code`, or for a confidential client `client_credentials`.
          items: {type: string, enum: [authorization_code, refresh_token, client_credentials]}
    Client:
      allOf: [{$ref: "#/components/schemas/ClientSettings"}]
      required:
        - client_id
        - name
        - redirect_uris
        - post_logout_redirect_uris
        - launch_url
        - backchannel_logout_uri
        - token_minutes
        - allowed_groups
        - trusted
        - scopes
        - audiences
        - require_pkce
        - require_second_factor
        - grant_types
        - public
        - created_at
      properties:
        client_id: {$ref: "#/components/schemas/Id"}
        public: {type: boolean}
        created_at: {$ref: "#/components/schemas/Time"}
    Grants:
      type: array
      items:
        type: object
        required: [client_id, name, scopes, granted_at]
        properties:
          client_id: {$ref: "#/components/schemas/Id"}
          name: {$ref: "#/components/schemas/Name"}
          scopes: {$ref: "#/components/schemas/Scopes"}
          granted_at: {$ref: "#/components/schemas/Time"}
    ClientCredentials:
      type: object
      description: Unless they come by HTTP Basic. A public client sends only its id.
      properties:
        client_id: {type: string}
        client_secret: {type: string}
    AuthorizationRequest:
      type: object
      required: [response_type, client_id, redirect_uri]
      properties:
        response_type: {type: string, enum: [code]}
        client_id: {$ref: "#/components/schemas/Id"}
        redirect_uri: {type: string, description: "Exactly as registered, but for a loopback port."}
        scope: {type: string, description: "Must hold `openid`, which is the default. Those that the client may not have are dropped."}
        state: {type: string, maxLength: 2048, description: A character counts as long as its JSON escape.}
        nonce: {type: string, maxLength: 512, description: Counted like `state`.}
        code_challenge: {type: string, pattern: "^[A-Za-z0-9_-]{43}$", description: Required of a public client and with `require_pkce`.}
        code_challenge_method: {type: string, enum: [S256]}
        prompt: {type: string, description: "`none`, or any of `login`, `consent`, `select_account` and `create`."}
        max_age: {type: integer, minimum: 0}
        response_mode: {type: string, enum: [query, form_post]}
        id_token_hint: {type: string, description: "An ID token of any age. If someone else is signed in, the error is `login_required`."}
        login_hint: {type: string, description: Passed to the sign-in page. Dropped if it is over 320 ASCII characters.}
        acr_values: {type: string, description: "The two-factor `acr`, without the one-factor one, demands a second factor."}
        resource: {$ref: "#/components/schemas/Resources"}
    SignOutRequest:
      type: object
      description: As in OpenID Connect RP-Initiated Logout 1.0.
      properties:
        id_token_hint: {type: string, description: "An ID token of any age. What its `sid` names ends, even with no cookie. If someone else is signed in, they are asked first."}
        client_id: {type: string}
        post_logout_redirect_uri: {type: string, description: One that the client registered. It needs `id_token_hint` or `client_id`.}
        state: {type: string, maxLength: 2048, description: A character counts as long as its JSON escape.}
    ActiveToken:
      type: object
      description: A refresh token has only the required fields. A machine's has none of those about a person.
      required: [active, iss, sub, aud, exp, client_id, scope, token_use]
      properties:
        active: {const: true}
        iss: {type: string}
        sub: {type: string, description: "A person's subject, or `client:` and a machine's client id."}
        aud: {type: [string, array], items: {type: string}, description: "The client id, then any resources."}
        exp: {type: integer, description: "Unix seconds, as are `iat` and `auth_time`."}
        client_id: {$ref: "#/components/schemas/Id"}
        scope: {type: string}
        token_use: {enum: [access, refresh]}
        token_type: {const: Bearer}
        iat: {type: integer}
        jti: {type: string}
        auth_time: {type: integer}
        amr: {$ref: "#/components/schemas/Amr"}
        acr: {$ref: "#/components/schemas/Acr"}
        groups: {$ref: "#/components/schemas/Groups"}
    Discovery:
      type: object
      required:
        - issuer
        - authorization_endpoint
        - token_endpoint
        - userinfo_endpoint
        - revocation_endpoint
        - introspection_endpoint
        - end_session_endpoint
        - jwks_uri
      properties:
        issuer: {type: string}
        jwks_uri: {type: string}
      patternProperties:
        _endpoint$: {type: string}
        _supported$: {type: [array, boolean], items: {type: string}}
    V1Person:
      type: object
      required: [zid, displayName, avatarColor]
      properties:
        zid: {$ref: "#/components/schemas/AnyZid"}
        displayName: {$ref: "#/components/schemas/Name"}
        avatarColor: {type: string, pattern: "^#[0-9a-f]{6}$"}
    V1Profile:
      allOf: [{$ref: "#/components/schemas/V1Person"}]
      required: [giteaLinked, lastSeen, createdAt]
      properties:
        giteaLinked: {const: false}
        lastSeen: {$ref: "#/components/schemas/Time"}
        createdAt: {$ref: "#/components/schemas/Time"}
